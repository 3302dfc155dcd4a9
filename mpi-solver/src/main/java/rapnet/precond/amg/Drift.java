package rapnet.precond.amg;

import java.util.concurrent.atomic.LongAdder;
import rapnet.analysis.Level;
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
  // Added for a row that would now join the coarse grids, or leave them.
  private static final double CHANGE_OF_ROLE = 0.2;
  // The distances are summed in whole steps, so that the sum does not depend on the partition.
  private static final int STEPS = 1 << 16;
  private static final int BLOCK_ROWS = 2048;

  private Drift() {}

  /** Collective. The levels have the same pattern, and lie in that hierarchy. */
  static boolean isTooLarge(Workers workers, Hierarchy hierarchy, Level built, Level present) {
    boolean coarse = built.size() < hierarchy.finest().size();
    LongAdder steps = new LongAdder();
    LongAdder far = new LongAdder();
    workers.forEachBlock(
        built.labels().length,
        BLOCK_ROWS,
        (from, to, _) -> {
          long sum = 0;
          for (int row = from; row < to; row++) {
            double distance =
                coarse && gainsDominance(built, present, row) ? 0 : distance(built, present, row);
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
   * The smoother then does more of the work, and a coarse level that it needs less does no harm.
   */
  private static boolean gainsDominance(Level built, Level present, int row) {
    return present.summary().coupling()[row] * Math.abs(inverseNorm(present, row))
        < built.summary().coupling()[row] * Math.abs(inverseNorm(built, row));
  }

  private static double distance(Level built, Level present, int row) {
    CsrMatrix before = built.matrix().local();
    double[] after = present.matrix().local().value();
    double ofBefore = inverseNorm(built, row);
    double ofAfter = inverseNorm(present, row);
    double distance =
        built.summary().isDecoupled(row) == present.summary().isDecoupled(row) ? 0 : CHANGE_OF_ROLE;
    for (int entry = before.rowStart()[row]; entry < before.rowStart()[row + 1]; entry++) {
      distance += Math.abs(ofBefore * before.value()[entry] - ofAfter * after[entry]);
    }
    return distance;
  }

  private static double inverseNorm(Level level, int row) {
    double norm = level.summary().norm(row);
    return norm == 0 ? 0 : Math.copySign(1 / norm, level.summary().diagonal()[row]);
  }
}
