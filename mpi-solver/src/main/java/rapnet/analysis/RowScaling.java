package rapnet.analysis;

import java.util.Arrays;
import java.util.Optional;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.FetchedRows;
import rapnet.dist.Halo;
import rapnet.sparse.CsrMatrix;

/**
 * Finds the only factors w on the rows that could give {@code w_i a_ij = w_j a_ji}, by following a
 * spanning tree of each connected part. Each rank first spans the pieces that it holds.
 */
final class RowScaling {
  // A constant flow can be scaled away too, but only by factors that grow exponentially along it.
  private static final double WIDEST_RANGE = 1e17;
  // An entry below this share of its row may be nothing but rounding.
  private static final double NOISE = 1e-13;
  // Almost every nonsymmetric matrix gives itself away within this many entries.
  private static final int ENTRIES_TO_CHECK = 4096;
  private static final double MISMATCH = 1e-6;

  private final Level level;
  private final CsrMatrix local;
  private final DistributedMatrix.EntryTest counts;
  // By owned row: the row that its piece was spanned from, and its factor over that row's.
  private final int[] piece;
  private final double[] relative;
  private int checked;

  private RowScaling(Level level, DistributedMatrix.EntryTest counts) {
    this.level = level;
    this.counts = counts;
    local = level.matrix().local();
    piece = new int[local.rows()];
    relative = new double[local.rows()];
  }

  /**
   * Collective. Empty if the entries that count are seen to have no such factors; the caller must
   * test the others. In each part, the row with the lowest label only gets a positive diagonal.
   */
  static Optional<double[]> symmetrising(Level level, DistributedMatrix.EntryTest counts) {
    RowScaling scaling = new RowScaling(level, counts);
    if (level.comm().any(!scaling.spanPieces())) {
      return Optional.empty();
    }
    double[] factor = scaling.joinPieces();
    double[] extremes = new double[2];
    for (double each : factor) {
      extremes[0] = Math.max(extremes[0], Math.abs(each));
      extremes[1] = Math.max(extremes[1], 1 / Math.abs(each));
    }
    boolean narrow = !level.comm().any(!Double.isFinite(extremes[0] * extremes[1]));
    level.comm().allReduce(extremes, extremes.length, Reduction.MAX);
    return Optional.of(factor).filter(_ -> narrow && extremes[0] * extremes[1] <= WIDEST_RANGE);
  }

  private boolean spanPieces() {
    Arrays.fill(piece, -1);
    int[] queue = new int[piece.length];
    int end = 0;
    int next = 0;
    for (int start = 0; start < piece.length; start++) {
      if (piece[start] < 0) {
        piece[start] = start;
        relative[start] = 1;
        queue[end++] = start;
      }
      while (next < end) {
        end = visit(queue[next++], queue, end);
      }
      if (end < 0) {
        return false;
      }
    }
    return true;
  }

  /** Queues the row's new neighbours. Returns the queue's end, or -1 on a contradiction. */
  private int visit(int row, int[] queue, int filled) {
    int end = filled;
    for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
      int other = local.column()[entry];
      boolean wanted = other < piece.length && (piece[other] < 0 || checked < ENTRIES_TO_CHECK);
      if (!wanted || !isEdge(row, entry)) {
        continue;
      }
      double implied = relative[row] * ratio(local, row, entry);
      if (piece[other] < 0) {
        piece[other] = piece[row];
        relative[other] = implied;
        queue[end++] = other;
      }
      checked = Math.min(ENTRIES_TO_CHECK, checked + 1);
      if (piece[other] == piece[row] && !(Math.abs(implied / relative[other] - 1) < MISMATCH)) {
        return -1;
      }
    }
    return end;
  }

  /** Collective. The lowest label of a part spreads from piece to piece, with its factor. */
  private double[] joinPieces() {
    long[] lowest = new long[piece.length];
    double[] ofPiece = new double[piece.length];
    Arrays.fill(lowest, Long.MAX_VALUE);
    for (int row = 0; row < piece.length; row++) {
      if (level.labels()[row] < lowest[piece[row]]) {
        lowest[piece[row]] = level.labels()[row];
        ofPiece[piece[row]] = (level.summary().diagonal()[row] < 0 ? -1 : 1) / relative[row];
      }
    }
    Halo halo = level.matrix().halo();
    CsrMatrix withGhosts = FetchedRows.of(level.matrix(), halo).local();
    int[] border = Arrays.stream(halo.shared()).distinct().toArray();
    long[] reached = new long[piece.length];
    double[] factor = new double[piece.length];
    boolean changed = true;
    while (level.comm().any(changed)) {
      changed = false;
      Arrays.setAll(reached, row -> lowest[piece[row]]);
      Arrays.setAll(factor, row -> ofPiece[piece[row]] * relative[row]);
      long[] theirLowest = halo.extend(reached);
      double[] theirFactor = halo.extend(factor);
      for (int row : border) {
        for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
          int other = local.column()[entry];
          if (theirLowest[other] < lowest[piece[row]] && isEdge(row, entry)) {
            lowest[piece[row]] = theirLowest[other];
            ofPiece[piece[row]] =
                theirFactor[other] / ratio(withGhosts, row, entry) / relative[row];
            changed = true;
          }
        }
      }
    }
    return factor;
  }

  private boolean isEdge(int row, int entry) {
    int other = local.column()[entry];
    double value = local.value()[entry];
    return other != row
        && Math.abs(value) > NOISE * level.summary().norm(row)
        && counts.holds(row, other, value);
  }

  /** An entry over its mirror image among those rows; infinite if that is missing. */
  private double ratio(CsrMatrix rows, int row, int entry) {
    double value = local.value()[entry];
    int at = rows.find(local.column()[entry], row);
    double mirror = at < 0 ? 0 : rows.value()[at];
    return Math.abs(value - mirror) <= NOISE / 100 * level.summary().norm(row) ? 1 : value / mirror;
  }
}
