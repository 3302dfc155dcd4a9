package rapnet.krylov;

import java.util.Arrays;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;

/** A packed matrix with its preconditioner, as one solve sees them. */
public record LinearSystem(
    Communicator comm,
    Workspace work,
    Backend.Space space,
    Backend.Matrix matrix,
    Precision precision,
    Preconditioner preconditioner) {
  /** The same system through another copy of its matrix. */
  public LinearSystem through(Backend.Matrix copy, Precision copyPrecision) {
    return new LinearSystem(comm, work, space, copy, copyPrecision, preconditioner);
  }

  Vector newVector() {
    return work.vector(space, precision);
  }

  /** The same coefficient for every column. */
  double[] coefficients(double value) {
    double[] coefficients = new double[work.columns()];
    Arrays.fill(coefficients, value);
    return coefficients;
  }
}
