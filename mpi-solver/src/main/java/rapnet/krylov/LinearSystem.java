package rapnet.krylov;

import java.util.Arrays;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;

/** A packed matrix in one precision with its preconditioner, as one solve sees them. */
record LinearSystem(
    Communicator comm,
    Workspace work,
    PackedOperator operator,
    Precision precision,
    Backend.Matrix matrix,
    Preconditioner.Action preconditioner) {
  /** Collective. The same system through the single-precision copy of its matrix. */
  LinearSystem rounded() {
    return new LinearSystem(
        comm, work, operator, Precision.SINGLE, operator.matrix(Precision.SINGLE), preconditioner);
  }

  Vector newVector() {
    return work.vector(operator.space(), precision);
  }

  /** The same coefficient for every column. */
  double[] coefficients(double value) {
    double[] coefficients = new double[work.columns()];
    Arrays.fill(coefficients, value);
    return coefficients;
  }
}
