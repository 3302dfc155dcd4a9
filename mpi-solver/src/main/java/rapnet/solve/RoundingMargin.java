package rapnet.solve;

import rapnet.dist.DistributedMatrix;
import rapnet.krylov.Progress;
import rapnet.krylov.StopReason;

/** Takes back a success that a residual summed in another order might contradict. */
public final class RoundingMargin {
  // By about this share of the bound on rounding, two ways to compute one residual differ.
  private static final double DISAGREEMENT = 0.5;

  private RoundingMargin() {}

  /** Collective. Returns whether the column has been reopened, to go on to a safer target. */
  public static boolean reopen(
      Progress progress, int column, DistributedMatrix matrix, double[] solution) {
    return progress.reason(column) == StopReason.CONVERGED
        && reopen(progress, column, Residuals.rounding(matrix, solution));
  }

  /** The same, where {@code rounding} is known. Without a safer target, the column stagnates. */
  static boolean reopen(Progress progress, int column, double rounding) {
    if (!isNarrow(progress, column, rounding)) {
      return false;
    }
    double share = DISAGREEMENT * rounding / progress.target(column);
    if (share >= 1) {
      progress.giveUp(column, StopReason.STAGNATED);
      return false;
    }
    progress.reopen(column, progress.target(column) * Math.sqrt(1 - share * share));
    return true;
  }

  static boolean isNarrow(Progress progress, int column, double rounding) {
    double residual = progress.residual(column);
    return progress.reason(column) == StopReason.CONVERGED
        && residual > 0
        && Math.hypot(residual, DISAGREEMENT * rounding) > progress.target(column);
  }
}
