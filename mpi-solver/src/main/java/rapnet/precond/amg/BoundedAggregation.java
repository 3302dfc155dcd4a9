package rapnet.precond.amg;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Aggregation with a bound on each aggregate's quality, in the sense of Napov and Notay (2012): no
 * error that is smooth may vary much within one. A row may follow a neighbour only through a
 * coupling that is a fixed share of its own weight, and every member of an aggregate follows the
 * root within a few steps. So two heavy rows are never joined through a light one.
 */
final class BoundedAggregation {

  // A row follows through no coupling below its weight halved this often, or twice more than is
  // typical.
  private static final int FEWEST_HALVINGS = 5;
  private static final int SPARE_HALVINGS = 2;
  // Ratios are often whole powers of two, and rounding must not decide their exponents.
  private static final double OFF_POWERS_OF_TWO = 1.01;
  private static final int FOLLOWING_ROUNDS = 2;
  private static final int BLOCK_ROWS = 2048;

  private final Workers workers;
  private final Level level;
  private final DistributedMatrix matrix;
  private final double[] cutoff;
  private final long[] labels;

  private BoundedAggregation(Workers workers, Level level, double threshold) {
    this.workers = workers;
    this.level = level;
    matrix = level.matrix();
    Halo.Pairs all = matrix.halo().extend(cutoffs(threshold), level.labels());
    cutoff = all.values();
    labels = all.words();
  }

  /**
   * Collective. For a symmetric level. {@code depth} is zero for the finest. A strong coupling
   * reaches {@code threshold} of its row's strongest.
   */
  static Aggregates of(Workers workers, Level level, int depth, double threshold) {
    BoundedAggregation aggregation = new BoundedAggregation(workers, level, threshold);
    long[] root = aggregation.cores(RootOrder.atDepth(depth));
    for (int round = 1; round <= FOLLOWING_ROUNDS; round++) {
      root = aggregation.follow(root, round == FOLLOWING_ROUNDS);
    }
    return Aggregation.number(level, root);
  }

  /** As in {@link StrengthGraph}: what a row's entry must reach, or NaN if the row stays fine. */
  private double[] cutoffs(double threshold) {
    RowSummary summary = level.summary();
    double leastShare = Math.scalb(1.0, -halvings());

    double[] cutoffs = new double[matrix.rows().owned()];
    workers.forEachBlock(
        cutoffs.length,
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            double ofStrongest = threshold * summary.strongest()[row];
            double ofWeight = leastShare * weight(row);
            double least =
                (1 - StrengthGraph.MARGIN) * (ofStrongest > ofWeight ? ofStrongest : ofWeight);
            cutoffs[row] =
                staysFine(row) ? Double.NaN : Math.copySign(least, -summary.diagonal()[row]);
          }
        });
    return cutoffs;
  }

  /**
   * Collective. Where rows are long, all their couplings are small, and a fixed share would leave
   * no edge. The mean sums integer exponents, so that it does not depend on the partition.
   */
  private int halvings() {
    AtomicLong exponents = new AtomicLong();
    AtomicLong counted = new AtomicLong();
    workers.forEachBlock(
        matrix.rows().owned(),
        BLOCK_ROWS,
        (from, to, _) -> {
          long sum = 0;
          int count = 0;
          for (int row = from; row < to; row++) {
            if (!staysFine(row)) {
              sum +=
                  Math.getExponent(
                      OFF_POWERS_OF_TWO * weight(row) / level.summary().strongest()[row]);
              count++;
            }
          }
          exponents.addAndGet(sum);
          counted.addAndGet(count);
        });
    long[] totals = {exponents.get(), counted.get()};
    level.comm().allReduce(totals, totals.length, Reduction.SUM);
    return Math.max(FEWEST_HALVINGS, (int) (totals[0] / Math.max(1, totals[1])) + SPARE_HALVINGS);
  }

  /** Smoothing alone solves such a row, or its smooth errors are not its neighbours' values. */
  private boolean staysFine(int row) {
    return level.summary().isDecoupled(row) || level.summary().strongest()[row] <= 0;
  }

  /** The part of the diagonal that the row's neighbours account for. */
  private double weight(int row) {
    double diagonal = Math.abs(level.summary().diagonal()[row]);
    double coupling = level.summary().coupling()[row];
    return diagonal < coupling ? diagonal : coupling;
  }

  /**
   * Collective. Each owned row's root, after the roots have taken the neighbours that they are
   * coupled to strongly both ways. A row that can follow none, such as a hub, is a root by itself.
   */
  private long[] cores(RootOrder order) {
    StrengthGraph graph = StrengthGraph.mutual(workers, matrix, cutoff);
    int[] candidates = order.sort(level.labels());
    int count = 0;
    for (int row : candidates) {
      candidates[count] = row;
      count += (1 - graph.degree()[row]) >>> 31;
    }
    RootSelection selection = new RootSelection(graph, row -> order.priority(labels[row]));
    selection.select(Arrays.copyOf(candidates, count));
    long[] root = selection.roots();
    for (int row = 0; row < candidates.length; row++) {
      if (graph.degree()[row] == 1 && level.summary().strongest()[row] < Math.abs(cutoff[row])) {
        root[row] = matrix.rows().first() + row;
      }
    }
    return root.length == candidates.length ? root : Arrays.copyOf(root, candidates.length);
  }

  /**
   * Collective. Each row that is left joins an aggregate as they stood before, so the order of the
   * rows does not matter. In the {@code last} round, one that finds none becomes a root.
   */
  private long[] follow(long[] before, boolean last) {
    long[] frozen = matrix.halo().extend(before);
    long[] root = before.clone();
    workers.forEachBlock(
        root.length,
        BLOCK_ROWS,
        (from, to, _) -> {
          Tally tally = new Tally();
          for (int row = from; row < to; row++) {
            if (root[row] == RootSelection.NO_ROOT && !Double.isNaN(cutoff[row])) {
              long chosen = choose(row, frozen, tally);
              root[row] =
                  last && chosen == RootSelection.NO_ROOT ? matrix.rows().first() + row : chosen;
            }
          }
        });
    return root;
  }

  private long choose(int row, long[] root, Tally tally) {
    CsrMatrix local = matrix.local();
    tally.clear(local.rowLength(row));
    for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
      int node = local.column()[entry];
      double value = local.value()[entry];
      if (StrengthGraph.reaches(value, cutoff[row]) == 1 && root[node] != RootSelection.NO_ROOT) {
        tally.add(
            root[node], Prolongator.steps(value / level.summary().diagonal()[row]), labels[node]);
      }
    }
    return tally.best();
  }

  /** One row's strong couplings, by aggregate. There are few, since each is a share of the row. */
  private static final class Tally {
    private long[] root = {};
    private long[] coupling = {};
    private long[] lowestLabel = {};
    private int size;

    void clear(int room) {
      if (room > root.length) {
        root = new long[2 * room];
        coupling = new long[root.length];
        lowestLabel = new long[root.length];
      }
      size = 0;
    }

    void add(long ofRoot, long amount, long label) {
      root[size] = ofRoot;
      coupling[size] = 0;
      lowestLabel[size] = label;
      int at = 0;
      while (root[at] != ofRoot) {
        at++;
      }
      coupling[at] += amount;
      lowestLabel[at] = Math.min(lowestLabel[at], label);
      size = Math.max(size, at + 1);
    }

    long best() {
      int best = 0;
      for (int at = 1; at < size; at++) {
        long lead = coupling[at] - coupling[best];
        best = lead > 0 || (lead == 0 && lowestLabel[at] < lowestLabel[best]) ? at : best;
      }
      return size == 0 ? RootSelection.NO_ROOT : root[best];
    }
  }
}
