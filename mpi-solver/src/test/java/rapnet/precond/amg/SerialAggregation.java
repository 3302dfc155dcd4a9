package rapnet.precond.amg;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Neighbourhood aggregation as its definition reads: one row after another, on one rank. */
final class SerialAggregation {
  private SerialAggregation() {}

  /** For each row, its root's label, or -1 if it stays off the coarse grid. */
  static long[] rootLabels(Sample matrix, long[] label, RootOrder order) {
    Sample strength = strength(matrix);
    List<Integer> nodes =
        IntStream.range(0, matrix.size())
            .filter(row -> isCoupled(matrix, row))
            .boxed()
            .sorted(Comparator.comparingLong(row -> order.priority(label[row])))
            .toList();
    double mean =
        nodes.stream().mapToInt(row -> strength.rows().get(row).size()).average().orElse(0);
    List<Integer> hubs =
        nodes.stream().filter(row -> strength.rows().get(row).size() > 3 * mean).toList();
    long[] root = new long[matrix.size()];
    Arrays.fill(root, -1);
    for (boolean hubPass : new boolean[] {false, true}) {
      for (int row : nodes) {
        Set<Integer> around = strength.rows().get(row).keySet();
        if (hubs.contains(row) == hubPass && around.stream().allMatch(node -> root[node] < 0)) {
          around.stream()
              .filter(node -> hubPass || !hubs.contains(node))
              .forEach(node -> root[node] = label[row]);
        }
      }
    }
    long[] frozen = root.clone();
    nodes.stream()
        .filter(row -> frozen[row] < 0)
        .forEach(row -> root[row] = bestNeighbour(strength.rows().get(row), frozen));
    return root;
  }

  private static long bestNeighbour(Map<Integer, Double> strengths, long[] root) {
    Map<Long, Double> sums = new TreeMap<>();
    strengths.forEach((node, strength) -> sums.merge(root[node], strength, Double::sum));
    sums.remove(-1L);
    sums.replaceAll((label, sum) -> sum / Arrays.stream(root).filter(label::equals).count());
    double best = Collections.max(sums.values());
    return sums.keySet().stream()
        .filter(label -> sums.get(label) == best)
        .findFirst()
        .orElseThrow();
  }

  /** With a zero on the diagonal, so that a row's columns are its neighbourhood. */
  private static Sample strength(Sample matrix) {
    Sample strength = Sample.empty(matrix.size());
    for (int row = 0; row < matrix.size(); row++) {
      strength.add(row, row, 0);
      double sign = Math.signum(matrix.get(row, row));
      double most =
          matrix.rows().get(row).values().stream()
              .mapToDouble(value -> -sign * value)
              .max()
              .orElse(0);
      for (int column : matrix.rows().get(row).keySet()) {
        boolean strong = most > 0 && -sign * matrix.get(row, column) / most >= 0.5 - 1e-6;
        if (strong && isCoupled(matrix, row) && isCoupled(matrix, column)) {
          strength.add(row, column, 0.5).add(column, row, 0.5);
        }
      }
    }
    return strength;
  }

  private static boolean isCoupled(Sample matrix, int row) {
    double diagonal = Math.abs(matrix.get(row, row));
    return diagonal
        < 5 * (matrix.rows().get(row).values().stream().mapToDouble(Math::abs).sum() - diagonal);
  }
}
