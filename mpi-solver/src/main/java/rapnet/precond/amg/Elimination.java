package rapnet.precond.amg;

import java.util.Arrays;
import java.util.Collections;
import rapnet.sparse.Buckets;

/**
 * Inverts a matrix that is stored densely but is mostly zeros, as coarse levels are. Zero
 * multipliers are skipped and hubs go last, which makes it many times faster than a dense inverse.
 */
final class Elimination {
  private static final int HUB_DEGREE_OVER_MEAN = 3;

  // Keep the diagonal pivot, and with it the sparsity, unless another is this many times larger.
  private static final double PIVOT_SLACK = 10;

  private Elimination() {}

  /** The rows of the inverse; they are not finite if the matrix is exactly singular. */
  static double[][] invert(double[][] matrix) {
    int size = matrix.length;
    int[] order = hubsLast(matrix);
    double[][] rows = new double[size][size];
    double[][] inverse = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        rows[i][j] = matrix[order[i]][order[j]];
      }
      inverse[i][order[i]] = 1;
    }
    for (int k = 0; k < size; k++) {
      int pivot = choosePivot(rows, k);
      Collections.swap(Arrays.asList(rows), k, pivot);
      Collections.swap(Arrays.asList(inverse), k, pivot);
      for (int i = k + 1; i < size; i++) {
        double multiplier = rows[i][k] / rows[k][k];
        subtract(multiplier, rows[k], rows[i], k);
        subtract(multiplier, inverse[k], inverse[i], 0);
      }
    }
    double[][] byRow = new double[size][0];
    for (int k = size - 1; k >= 0; k--) {
      for (int j = k + 1; j < size; j++) {
        subtract(rows[k][j], inverse[j], inverse[k], 0);
      }
      for (int j = 0; j < size; j++) {
        inverse[k][j] /= rows[k][k];
      }
      byRow[order[k]] = inverse[k];
    }
    return byRow;
  }

  private static int choosePivot(double[][] rows, int k) {
    int pivot = k;
    double threshold = PIVOT_SLACK * Math.abs(rows[k][k]);
    for (int i = k + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][k]) > threshold) {
        threshold = Math.abs(rows[i][k]);
        pivot = i;
      }
    }
    return pivot;
  }

  private static void subtract(double multiplier, double[] x, double[] y, int from) {
    if (multiplier != 0) {
      for (int j = from; j < y.length; j++) {
        y[j] -= multiplier * x[j];
      }
    }
  }

  private static int[] hubsLast(double[][] matrix) {
    int[] degree =
        Arrays.stream(matrix)
            .mapToInt(row -> (int) Arrays.stream(row).filter(entry -> entry != 0).count())
            .toArray();
    double limit = HUB_DEGREE_OVER_MEAN * Arrays.stream(degree).average().orElse(0);
    return Buckets.of(Arrays.stream(degree).map(count -> count > limit ? 1 : 0).toArray(), 2)
        .item();
  }
}
