package rapnet.precond.amg;

import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.dist.DistributedMatrix;
import rapnet.precond.Preconditioner;

/** One level's operator on the back end that it runs on, in the precision of the cycle. */
record LevelMatrix(
    Backend backend,
    Backend.Space space,
    Backend.Matrix matrix,
    Precision precision,
    Preconditioner.LevelSize size) {
  /** Collective. */
  Vector vector(Workspace work) {
    return work.vector(space, precision);
  }

  /** Collective. */
  Backend.Diagonal pack(double[] diagonal) {
    return backend.pack(diagonal, space, precision);
  }

  /** Collective. Packs {@code scale} times another matrix that acts on this level's vectors. */
  Backend.Matrix pack(DistributedMatrix other, double scale) {
    return backend.pack(other, scale, space, space, precision);
  }
}
