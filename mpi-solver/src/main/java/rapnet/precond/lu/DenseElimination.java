package rapnet.precond.lu;

import rapnet.threads.Workers;

/** Gaussian elimination of a dense matrix's first rows, in place and in their order. */
final class DenseElimination {
  // A panel of pivot rows stays in the cache while every later row takes it in.
  private static final int PANEL = 32;
  private static final int WORK_A_BLOCK = 1 << 12;

  private DenseElimination() {}

  /**
   * Leaves the multipliers below the diagonal, and the Schur complement in the later rows.
   *
   * @param floor for each pivot, the least magnitude that it is given
   */
  static void run(Workers workers, double[][] rows, double[] floor) {
    for (int start = 0; start < floor.length; start += PANEL) {
      int first = start;
      int end = Math.min(floor.length, first + PANEL);
      for (int pivot = first; pivot < end; pivot++) {
        reduce(rows[pivot], rows, first, pivot);
        if (Math.abs(rows[pivot][pivot]) < floor[pivot]) {
          rows[pivot][pivot] = Math.copySign(floor[pivot], rows[pivot][pivot]);
        }
      }
      workers.forEachBlock(
          rows.length - end,
          Math.max(PANEL, WORK_A_BLOCK / (end - first)),
          (from, to, _) -> {
            for (int row = end + from; row < end + to; row++) {
              reduce(rows[row], rows, first, end);
            }
          });
    }
  }

  /** Four pivots at a time, so that the row is read and written a quarter as often. */
  private static void reduce(double[] row, double[][] rows, int first, int end) {
    for (int group = first; group < end; group += 4) {
      int after = Math.min(end, group + 4);
      int narrow = after - group == 4 ? after : row.length;
      for (int pivot = group; pivot < after; pivot++) {
        row[pivot] /= rows[pivot][pivot];
        subtract(row, row[pivot], rows[pivot], pivot + 1, narrow);
      }
      if (narrow < row.length) {
        subtractFour(row, rows, group);
      }
    }
  }

  private static void subtract(double[] row, double factor, double[] other, int from, int to) {
    for (int at = from; at < to; at++) {
      row[at] -= factor * other[at];
    }
  }

  private static void subtractFour(double[] row, double[][] rows, int first) {
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    double ofA = row[first];
    double ofB = row[first + 1];
    double ofC = row[first + 2];
    double ofD = row[first + 3];
    for (int at = first + 4; at < row.length; at++) {
      row[at] -= (ofA * a[at] + ofB * b[at]) + (ofC * c[at] + ofD * d[at]);
    }
  }
}
