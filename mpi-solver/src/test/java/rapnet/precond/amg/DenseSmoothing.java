package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One step of smoothed aggregation and its sparsification, on dense arrays, path by path. */
final class DenseSmoothing {
  final double[][] prolongation;
  final double[][] restriction;
  final double[][] product;
  final double[][] sparsified;
  final boolean[][] pattern;

  /** How many entries went to the diagonal, over two steps and over three. */
  final int[] moved = new int[3];

  private final double[][] plain;
  private final double[][] first;
  private final double[][] last;

  DenseSmoothing(Sample matrix, long[] aggregateOf, int aggregates, boolean symmetric) {
    int size = matrix.size();
    double[][] a = dense(matrix, size);
    double[][] tentative = new double[size][aggregates];
    pattern = new boolean[aggregates][aggregates];
    for (int i = 0; i < size; i++) {
      if (aggregateOf[i] >= 0) {
        tentative[i][(int) aggregateOf[i]] = 1;
        for (int j : matrix.rows().get(i).keySet()) {
          if (aggregateOf[j] >= 0) {
            pattern[(int) aggregateOf[i]][(int) aggregateOf[j]] = true;
          }
        }
      }
    }
    double[][] f = filter(a);
    double[][] q = weights(f, symmetric ? 4.0 / 3 : 5.0 / 4);
    prolongation = times(identityLess(times(q, f)), tentative);
    restriction =
        symmetric
            ? transpose(prolongation)
            : times(transpose(tentative), identityLess(times(f, q)));
    product = times(restriction, times(a, prolongation));
    plain = times(transpose(tentative), times(a, tentative));
    first = times(restriction, tentative);
    last = times(transpose(tentative), prolongation);
    sparsified = new double[aggregates][aggregates];
    for (int k = 0; k < aggregates; k++) {
      for (int i = 0; i < aggregates; i++) {
        if (pattern[k][i]) {
          sparsified[k][i] += product[k][i];
        } else if (product[k][i] != 0) {
          move(k, i);
        }
      }
    }
  }

  static double[][] dense(Sample matrix, int columns) {
    double[][] dense = new double[matrix.size()][columns];
    for (int row = 0; row < dense.length; row++) {
      double[] values = dense[row];
      matrix.rows().get(row).forEach((column, value) -> values[column] = value);
    }
    return dense;
  }

  static double[][] transpose(double[][] matrix) {
    return IntStream.range(0, matrix[0].length)
        .mapToObj(j -> IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i][j]).toArray())
        .toArray(double[][]::new);
  }

  private record Path(double weight, List<Integer> nodes) {}

  private void move(int k, int i) {
    List<Path> paths = new ArrayList<>();
    for (int m = 0; m < plain.length; m++) {
      paths.add(new Path(Math.abs(first[k][m] * last[m][i]), List.of(k, m, i)));
    }
    paths.removeIf(path -> path.weight() == 0);
    if (paths.isEmpty()) {
      for (int m = 0; m < plain.length; m++) {
        for (int n = 0; n < plain.length && first[k][m] != 0; n++) {
          paths.add(
              new Path(Math.abs(first[k][m] * plain[m][n] * last[n][i]), List.of(k, m, n, i)));
        }
      }
      paths.removeIf(path -> path.weight() == 0);
    }
    if (paths.isEmpty()) {
      paths.add(new Path(1, List.of(k, k)));
    }
    moved[paths.getFirst().nodes().size() - 2]++;
    double total = paths.stream().mapToDouble(Path::weight).sum();
    for (Path path : paths) {
      double share = product[k][i] * path.weight() / total;
      for (int step = 1; step < path.nodes().size(); step++) {
        int from = path.nodes().get(step - 1);
        sparsified[from][path.nodes().get(step)] += share;
        sparsified[from][from] -= step > 1 ? share : 0;
      }
    }
  }

  private static double[][] filter(double[][] a) {
    double[][] f = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      double strongest = 0;
      for (int j = 0; j < a.length; j++) {
        strongest = Math.max(strongest, j == i ? 0 : -Math.signum(a[i][i]) * a[i][j]);
      }
      for (int j = 0; j < a.length; j++) {
        f[i][Math.abs(a[i][j] / strongest) <= 0.02 ? i : j] += a[i][j];
      }
    }
    return f;
  }

  private static double[][] weights(double[][] f, double damping) {
    double[][] q = new double[f.length][f.length];
    double norm = 0;
    for (int i = 0; i < f.length; i++) {
      double squares = 0;
      double magnitudes = 0;
      for (double value : f[i]) {
        squares += value * value;
        magnitudes += Math.abs(value);
      }
      q[i][i] = squares == 0 ? 0 : f[i][i] / squares;
      norm = Math.max(norm, Math.abs(q[i][i]) * magnitudes);
    }
    for (int i = 0; i < f.length; i++) {
      q[i][i] *= damping / norm;
    }
    return q;
  }

  private static double[][] identityLess(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] = (i == j ? 1 : 0) - matrix[i][j];
      }
    }
    return matrix;
  }

  private static double[][] times(double[][] left, double[][] right) {
    double[][] result = new double[left.length][right[0].length];
    for (int i = 0; i < left.length; i++) {
      for (int k = 0; k < right.length; k++) {
        for (int j = 0; j < right[0].length && left[i][k] != 0; j++) {
          result[i][j] += left[i][k] * right[k][j];
        }
      }
    }
    return result;
  }
}
