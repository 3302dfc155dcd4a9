package rapnet.precond.amg;

import java.util.concurrent.atomic.LongAdder;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.Reduction;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Tells when a level's values have outgrown the aggregates and transfers that were made for others.
 * Those depend only on the ratios within each row, so the rows are compared with their norms scaled
 * to one. A longer time step moves all rows of some level a little, and a moving front a few a lot.
 */
final class Drift {
  // As l1 distances between such rows.
  private static final double MOST_ON_AVERAGE = 0.11;
  private static final double MOST_IN_A_ROW = 0.63;
  // Added for a row that would now join the coarse grids.
  private static final double JOINING = 0.2;
  // Aggregates that straddle a mild jump magnify its change of the ratios.
  private static final double COARSE_SHAPE = 0.65;
  private static final double LEAST_GAIN = 1e-3;
  // The distances are summed in whole steps, so that the sum does not depend on the partition.
  private static final int STEPS = 1 << 16;
  private static final int BLOCK_ROWS = 2048;

  private Drift() {}

  /** Collective. The levels have the same pattern, and lie at that depth of the hierarchy. */
  static boolean isTooLarge(
      Workers workers, Hierarchy hierarchy, int depth, Level built, Level present) {
    LongAdder steps = new LongAdder();
    LongAdder far = new LongAdder();
    workers.forEachBlock(
        built.labels().length,
        BLOCK_ROWS,
        (from, to, _) -> {
          long sum = 0;
          for (int row = from; row < to; row++) {
            double distance = distance(built, present, row, depth > 0);
            sum += (int) (STEPS * distance);
            if (distance > MOST_IN_A_ROW) {
              far.increment();
            }
          }
          steps.add(sum);
        });
    long[] totals = {steps.sum(), far.sum()};
    built.comm().allReduce(totals, totals.length, Reduction.SUM);
    // Near-null vectors stay in a nodal prolongator's range whatever the values are.
    double most = hierarchy.isNodal() ? 2 * MOST_ON_AVERAGE : MOST_ON_AVERAGE;
    return totals[0] > most * STEPS * built.size() || totals[1] > 0;
  }

  /**
   * A row that gains dominance leaves more to the smoother, which follows the new values. So that
   * counts for nothing, and on a coarse level neither does the change that it brings.
   */
  private static double distance(Level built, Level present, int row, boolean coarse) {
    double lost = share(present, row) - share(built, row);
    if (coarse && gainsExcess(built, present, row)) {
      return 0;
    }
    CsrMatrix before = built.matrix().local();
    double[] after = present.matrix().local().value();
    double ofBefore = inverseCoupling(built, row);
    double ofAfter = inverseCoupling(present, row);
    double shape = 0;
    for (int entry = before.rowStart()[row]; entry < before.rowStart()[row + 1]; entry++) {
      double change = Math.abs(ofBefore * before.value()[entry] - ofAfter * after[entry]);
      shape += before.column()[entry] == row ? 0 : change;
    }
    boolean joins = built.summary().isDecoupled(row) && !present.summary().isDecoupled(row);
    return (coarse ? COARSE_SHAPE : 1) * share(present, row) * shape
        + 2 * Math.max(0, lost)
        + (joins ? JOINING : 0);
  }

  /** By the row's sum, since a coarse mass matrix has couplings too. */
  private static boolean gainsExcess(Level built, Level present, int row) {
    return present.summary().sum()[row] / present.summary().diagonal()[row]
        > built.summary().sum()[row] / built.summary().diagonal()[row] + LEAST_GAIN;
  }

  /** That of the couplings in a row's norm. */
  static double share(Level level, int row) {
    double coupling = level.summary().coupling()[row];
    return coupling == 0 ? 0 : coupling / level.summary().norm(row);
  }

  private static double inverseCoupling(Level level, int row) {
    double coupling = level.summary().coupling()[row];
    return Math.copySign(RowSummary.quotient(1, coupling), level.summary().diagonal()[row]);
  }
}
