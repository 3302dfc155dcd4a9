package rapnet.solve;

import rapnet.krylov.Krylov;

/**
 * Whether a Krylov method should run in single precision. That can delay it, and saves time only
 * once the system has outgrown a core's cache.
 */
final class RoundingChoice {
  private static final int VECTORS = 4;
  // About a megabyte in double precision.
  private static final long FEWEST_NUMBERS = 100_000;

  private RoundingChoice() {}

  static boolean suits(Krylov method, long rows, long entries, int columns) {
    // Restarts amplify rounding, and the iterations would vary with the ranks. Only for a block of
    // columns is the gain worth that.
    return (method == Krylov.CG || columns > 1)
        && entries + VECTORS * rows * columns >= FEWEST_NUMBERS;
  }
}
