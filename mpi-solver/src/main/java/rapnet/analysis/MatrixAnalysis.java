package rapnet.analysis;

import java.util.Arrays;
import java.util.Optional;
import rapnet.comm.Reduction;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The properties of a square matrix: its symmetry, signs and scale, its penalty rows and its
 * constant null vectors. Any values are accepted, even NaN. Methods that compute are collective,
 * and give the same answer on any partition.
 */
public final class MatrixAnalysis {
  // Jacobi-preconditioned CG then needs about a hundred iterations.
  private static final double LEAST_DOMINANCE = 1.02;
  private static final double STIFF_SHARE_OF_COUPLING = 0.1;
  private static final double LEAST_EXCHANGE = 1e-5;
  private static final double TIED = 0.9;

  private final Workers workers;
  private final Level level;
  private final Optional<StoredZeros> zeros;
  private final RowRange range;
  private final Optional<PenaltyRows> penalties;
  private boolean soughtForm;
  private Optional<SymmetricForm> form = Optional.empty();

  private MatrixAnalysis(
      Workers workers, Level level, Optional<StoredZeros> zeros, int comparable) {
    this.workers = workers;
    this.level = level;
    this.zeros = zeros;
    range = RowRange.of(level);
    // A typical row is at least half the least one, so most matrices need no closer look.
    penalties =
        range.greatestNorm() < PenaltyRows.CONTRAST / 2 * range.leastNorm()
            ? Optional.empty()
            : PenaltyRows.among(level, comparable);
  }

  /** Analyses a matrix in the user's numbering. */
  public static MatrixAnalysis of(Workers workers, DistributedMatrix matrix) {
    return of(workers, matrix, matrix.rows().ownedIndices());
  }

  /** {@code labels} are the user's numbers of the owned rows. */
  public static MatrixAnalysis of(Workers workers, DistributedMatrix matrix, long[] labels) {
    Level stored = Level.finest(workers, matrix, labels);
    if (!stored.symmetric() && StoredZeros.existIn(matrix)) {
      StoredZeros zeros = StoredZeros.of(matrix);
      Level pruned = Level.finest(workers, zeros.dropped(), labels);
      if (pruned.symmetric()) {
        return new MatrixAnalysis(workers, pruned, Optional.of(zeros), labels.length);
      }
    }
    return new MatrixAnalysis(workers, stored, Optional.empty(), labels.length);
  }

  /** Analyses a saddle-point system. Only its first rows, the velocities, can be penalty rows. */
  public static MatrixAnalysis ofSaddle(Workers workers, DistributedMatrix matrix, int velocities) {
    Level level = Level.finest(workers, matrix, matrix.rows().ownedIndices());
    return new MatrixAnalysis(workers, level, Optional.empty(), velocities);
  }

  /** Analyses new values in the {@link #stored} pattern. Empty if a dropped zero is now nonzero. */
  public Optional<MatrixAnalysis> withValues(double[] values) {
    long[] labels = level.labels();
    return (zeros.isPresent() ? zeros.get().droppedFrom(values) : Optional.of(values))
        .map(kept -> Level.finest(workers, level.matrix().withValues(kept), labels))
        .map(next -> new MatrixAnalysis(workers, next, zeros, labels.length));
  }

  /** The matrix, without its stored zeros if only they keep it from being symmetric. */
  public Level level() {
    return level;
  }

  /** The matrix with all the entries that it was given. */
  public DistributedMatrix stored() {
    return zeros.map(StoredZeros::stored).orElse(level.matrix());
  }

  public RowRange range() {
    return range;
  }

  public Optional<PenaltyRows> penalties() {
    return penalties;
  }

  /** Empty for a symmetric matrix too. The values must be finite. */
  public synchronized Optional<SymmetricForm> symmetricForm() {
    if (!soughtForm && !level.symmetric()) {
      form = SymmetricForm.of(workers, level);
      soughtForm = true;
    }
    return form;
  }

  /** Searches the graph on every call, so keep the result. The values must be finite. */
  public Optional<ConstantModes> constantModes() {
    return ConstantModes.of(workers, level);
  }

  /** Whether at least nine in ten coupled rows are diagonally dominant, by a margin. */
  public boolean isDominant() {
    RowSummary summary = level.summary();
    long balance = 0;
    for (int row = 0; row < summary.diagonal().length; row++) {
      double coupling = summary.coupling()[row];
      if (coupling > 0) {
        balance += Math.abs(summary.diagonal()[row]) >= LEAST_DOMINANCE * coupling ? 1 : -9;
      }
    }
    return level.comm().reduce(balance, Reduction.SUM) >= 0;
  }

  /** Whether the graph has at most three edges for two rows, as a network of roads or pipes has. */
  public boolean isNearlyATree() {
    DistributedMatrix matrix = level.matrix();
    long most = 4 * level.size();
    return matrix.countEntries() <= most
        && Assembly.sum(workers, matrix, matrix.transpose(workers)).countEntries() <= most;
  }

  /**
   * Whether, in one row of eight or more, the other fields take up much of what its own field sums
   * to. A constant in one field is then not smooth, but some mixture of the fields is.
   */
  public boolean tiesFields(int fields) {
    CsrMatrix local = level.matrix().local();
    long[] labels = level.matrix().halo().extend(level.labels());
    double[] sums = new double[fields];
    long balance = 0;
    for (int row = 0; row < local.rows(); row++) {
      Arrays.fill(sums, 0);
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        sums[(int) (labels[local.column()[entry]] % fields)] += local.value()[entry];
      }
      double own = Math.abs(sums[(int) (labels[row] % fields)]);
      double others = -own;
      for (double sum : sums) {
        others += Math.abs(sum);
      }
      boolean tied =
          own > LEAST_EXCHANGE * Math.abs(level.summary().diagonal()[row]) && others > TIED * own;
      balance += tied ? 7 : -1;
    }
    return level.comm().reduce(balance, Reduction.SUM) >= 0;
  }

  /**
   * Whether over a quarter of the coupled rows have large entries of the diagonal's sign, as a
   * stiffness matrix has. Its smooth vectors are then not the constants that aggregation assumes.
   */
  public boolean isStiff() {
    RowSummary summary = level.summary();
    long balance = 0;
    for (int row = 0; row < summary.diagonal().length; row++) {
      if (!summary.isDecoupled(row)) {
        balance +=
            summary.sameSignCoupling(row) > STIFF_SHARE_OF_COUPLING * summary.coupling()[row]
                ? 3
                : -1;
      }
    }
    return level.comm().reduce(balance, Reduction.SUM) > 0;
  }
}
