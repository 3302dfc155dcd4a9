package rapnet.krylov;

import rapnet.backend.Vector;

/** An approximate inverse. It need not be linear, or the same from one call to the next. */
@FunctionalInterface
public interface Preconditioner {
  /** Collective. Overwrites {@code correction}, and leaves {@code residual} as it is. */
  void apply(Vector residual, Vector correction);

  /** Whether it is one fixed diagonal matrix, which costs less than a reduction. */
  default boolean isDiagonal() {
    return false;
  }
}
