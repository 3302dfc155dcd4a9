package rapnet.analysis;

import java.util.Arrays;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Reach;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;

/** Tests whether every row of a matrix is a few steps from every other, as in a social network. */
public final class SmallWorld {
  /** Up to this size, even a mesh can be crossed in a few steps. */
  public static final int FEW_ROWS = 1000;

  private static final int SEEDS = 4;
  private static final int STEPS_ON_FEW_ROWS = 8;
  // Each step must multiply the rows reached by this much on average, which no large mesh does.
  private static final double GROWTH = 6;

  // Long rows carry a step far on a mesh as well, so then it must multiply them by this share of a
  // row's length.
  private static final double GROWTH_OVER_LENGTH = 0.5;

  private SmallWorld() {}

  /** Collective. Whether half of the coupled rows lie near one of a few evenly spaced ones. */
  public static boolean holds(DistributedMatrix matrix) {
    CsrMatrix local = matrix.local();
    RowLayout rows = matrix.rows();
    long[] seeds = new long[SEEDS];
    for (int seed = 0; seed < SEEDS; seed++) {
      long from = rows.total() / (2 * SEEDS) * (2 * seed + 1);
      int row = Math.clamp(from - rows.first(), 0, rows.owned());
      while (row < rows.owned() && local.rowLength(row) < 2) {
        row++;
      }
      seeds[seed] = row < rows.owned() ? rows.first() + row : Long.MAX_VALUE;
    }
    matrix.comm().allReduce(seeds, SEEDS, Reduction.MIN);
    long coupled = 0;
    for (int row = 0; row < rows.owned(); row++) {
      coupled += local.rowLength(row) < 2 ? 0 : 1;
    }
    int[] owned =
        Arrays.stream(seeds)
            .filter(rows::owns)
            .mapToInt(seed -> (int) (seed - rows.first()))
            .toArray();
    double growth =
        Math.max(GROWTH, GROWTH_OVER_LENGTH * matrix.countEntries() / Math.max(1, rows.total()));
    int steps =
        rows.total() <= FEW_ROWS
            ? STEPS_ON_FEW_ROWS
            : (int) Math.ceil(StrictMath.log((double) rows.total()) / StrictMath.log(growth));
    return Reach.covers(matrix, owned, steps, matrix.comm().reduce(coupled, Reduction.SUM) / 2);
  }
}
