package rapnet.krylov;

import rapnet.backend.Vector;

/** A pass: the iterations of a Krylov method from one recomputed residual to the next. */
interface KrylovPass {
  /** Collective. Improves the running columns of {@code x}; their residual may be overwritten. */
  void run(Vector x, Vector residual, Progress progress);
}
