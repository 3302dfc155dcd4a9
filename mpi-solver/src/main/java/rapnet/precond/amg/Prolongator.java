package rapnet.precond.amg;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * The prolongator of the standard hierarchy, by formula. A row has an entry for its own aggregate,
 * stored first, and for the two others that it is most strongly coupled to. The weights are those
 * of one Jacobi step on the tentative prolongator, with all that is left out added to the first.
 */
final class Prolongator {
  static final int MOST_ENTRIES = 3;

  // Couplings are ranked in these steps of the diagonal, so that rounding seldom decides a rank.
  private static final int STEPS = 1 << 12;
  private static final double OFF_SIMPLE_FRACTIONS = 0.4142;
  // A heavy row must not take a light aggregate's value, however small the weight.
  private static final Rule SYMMETRIC = new Rule(0.9, 0.08);
  // Along a flow, all of a row's weight comes from one side. The restriction takes the other side's
  // aggregates, which widens the coarse rows.
  private static final Rule NONSYMMETRIC = new Rule(0.8, 0.137);
  // While each root keeps over half, the columns are independent.
  private static final double MOST_GIVEN_BY_A_ROOT = 0.45;

  // On a graph without locality, most edges of a row lead to aggregates of their own. Three entries
  // would then fill the next level ninefold, and smoothing does most of the work in any case.
  private static final double MOST_TOUCHED_AN_EDGE = 0.63;

  private static final int BLOCK_ROWS = 1024;

  private final Level level;
  private final double damping;
  private final long leastKey;
  private final LocalIndex columns;
  private final Halo halo;
  // By local node. A row in no aggregate has the spare number columns.size().
  private final int[] aggregateOf;
  private final long[] aggregateLabel;
  private final int[] byLabel;
  private final int[] placeByLabel;

  // Three slots for each row, of which the row's length are in use.
  private final int[] column;
  private final double[] weight;
  private final int[] start;

  /** The Jacobi step's damping, and the share of the diagonal that earns an aggregate an entry. */
  private record Rule(double damping, double leastShare) {}

  private Prolongator(Level level, Aggregates aggregates) {
    this.level = level;
    Rule rule = level.symmetric() ? SYMMETRIC : NONSYMMETRIC;
    damping = rule.damping();
    leastKey = (long) (rule.leastShare() * STEPS) << Integer.SIZE;
    long[] ofNode = level.matrix().halo().extend(aggregates.ofRow());
    columns = LocalIndex.covering(aggregates.layout(), ofNode);
    aggregateOf = columns.local(ofNode);
    for (int node = 0; node < aggregateOf.length; node++) {
      aggregateOf[node] += (columns.size() + 1) & (aggregateOf[node] >> 31);
    }
    halo = Halo.of(columns);
    aggregateLabel = halo.extend(aggregates.labels());
    byLabel = Permutations.sorting(aggregateLabel);
    placeByLabel = Arrays.copyOf(Permutations.inverse(byLabel), byLabel.length + 1);
    int rows = aggregates.ofRow().length;
    column = new int[LocalSize.of((long) MOST_ENTRIES * rows, "matrix entries")];
    weight = new double[column.length];
    start = new int[rows + 1];
  }

  /** Collective. Empty if it would fill the next level, so that the tentative one must do. */
  static Optional<DistributedMatrix> of(Workers workers, Level level, Aggregates aggregates) {
    Prolongator built = new Prolongator(level, aggregates);
    int rows = aggregates.ofRow().length;
    double[][] couplings = new double[workers.threads()][built.placeByLabel.length];
    AtomicLong touched = new AtomicLong();
    workers.forEachBlock(
        rows,
        BLOCK_ROWS,
        (from, to, worker) -> {
          long count = 0;
          for (int row = from; row < to; row++) {
            count += aggregates.ofRow()[row] < 0 ? 0 : built.fill(row, couplings[worker]);
          }
          touched.addAndGet(count);
        });

    CsrMatrix local = built.compressed(workers);
    long[] totals = {touched.get(), level.matrix().local().entries() - rows, local.entries()};
    level.comm().allReduce(totals, totals.length, Reduction.SUM);
    boolean fills = totals[0] > MOST_TOUCHED_AN_EDGE * totals[1] && totals[2] > 2 * level.size();
    return fills
        ? Optional.empty()
        : Optional.of(new DistributedMatrix(level.matrix().rows(), built.halo, local));
  }

  /** An entry over its row's diagonal, in whole steps. It is positive if their signs differ. */
  static long steps(double ratio) {
    return (int) (OFF_SIMPLE_FRACTIONS - STEPS * ratio);
  }

  /** The diagonal, or half the l1 norm if that is larger, with the diagonal's sign. */
  static double divisor(RowSummary summary, int row) {
    double diagonal = summary.diagonal()[row];
    double half = summary.norm(row) / 2;
    return half > Math.abs(diagonal) ? Math.copySign(half, diagonal) : diagonal;
  }

  /**
   * Returns how many other aggregates the row touches. {@code coupling} is zero before and after.
   */
  private int fill(int row, double[] coupling) {
    CsrMatrix local = level.matrix().local();
    int begin = local.rowStart()[row];
    int end = local.rowStart()[row + 1];
    for (int entry = begin; entry < end; entry++) {
      coupling[aggregateOf[local.column()[entry]]] += local.value()[entry];
    }
    coupling[aggregateOf[row]] = 0;
    coupling[columns.size()] = 0;
    double inverse = RowSummary.quotient(1, divisor(level.summary(), row));
    // A key holds a coupling above the place of its label, so the largest need no branch to find.
    long first = 0;
    long second = 0;
    int touched = 0;
    for (int entry = begin; entry < end; entry++) {
      int aggregate = aggregateOf[local.column()[entry]];
      long key = steps(coupling[aggregate] * inverse) << Integer.SIZE | placeByLabel[aggregate];
      touched += Long.signum(Double.doubleToRawLongBits(coupling[aggregate])) & 1;
      coupling[aggregate] = 0;
      second = Math.max(second, Math.min(first, key));
      first = Math.max(first, key);
    }
    store(row, first, second, level.summary().sum()[row] * inverse);
    return touched;
  }

  private void store(int row, long first, long second, double sum) {
    long keepsFirst = (leastKey - first) >>> 63;
    long keepsSecond = (leastKey - second) >>> 63;
    double toFirst = damping / STEPS * (keepsFirst * (first >> Integer.SIZE));
    double toSecond = damping / STEPS * (keepsSecond * (second >> Integer.SIZE));
    double lost = sum > 0 ? damping * sum : 0;
    double given = toFirst + toSecond + lost;
    double factor =
        given > MOST_GIVEN_BY_A_ROOT && aggregateLabel[aggregateOf[row]] == level.labels()[row]
            ? MOST_GIVEN_BY_A_ROOT / given
            : 1;
    int at = MOST_ENTRIES * row;
    column[at] = aggregateOf[row];
    column[at + 1] = byLabel[(int) (keepsFirst * first)];
    column[at + 2] = byLabel[(int) (keepsSecond * second)];
    weight[at] = 1 - factor * given;
    weight[at + 1] = factor * toFirst;
    weight[at + 2] = factor * toSecond;
    start[row + 1] = (int) (1 + keepsFirst + keepsSecond);
  }

  private CsrMatrix compressed(Workers workers) {
    int rows = start.length - 1;
    for (int row = 0; row < rows; row++) {
      start[row + 1] += start[row];
    }
    int[] usedColumn = new int[start[rows]];
    double[] usedWeight = new double[usedColumn.length];
    workers.forEachBlock(
        rows,
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            int shift = MOST_ENTRIES * row - start[row];
            // Copying all slots needs no branch, and the next row overwrites the unused ones.
            int end = Math.min(start[to], start[row] + MOST_ENTRIES);
            for (int entry = start[row]; entry < end; entry++) {
              usedColumn[entry] = column[entry + shift];
              usedWeight[entry] = weight[entry + shift];
            }
          }
        });
    return new CsrMatrix(columns.size(), start, usedColumn, usedWeight);
  }
}
