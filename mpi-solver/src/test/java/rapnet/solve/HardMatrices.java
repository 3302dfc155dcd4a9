package rapnet.solve;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import rapnet.precond.amg.Sample;

/** Matrices of the kinds that trouble multigrid solvers, on about {@code side} squared rows. */
final class HardMatrices {
  private HardMatrices() {}

  static Sample star(int side) {
    Sample star = Sample.empty(side * side);
    IntStream.range(1, star.size()).forEach(leaf -> star.link(0, leaf, 1));
    return star;
  }

  /** It has as many entries as the others, and so fewer rows. */
  static Sample complete(int side) {
    Sample graph = Sample.empty(3 * side);
    for (int node = 0; node < graph.size(); node++) {
      for (int other = 0; other < node; other++) {
        graph.link(node, other, 1);
      }
    }
    return graph;
  }

  /** Diagonal, but for a link in one of that many rows. */
  static Sample decoupled(int side, int oneIn) {
    Sample matrix = Sample.empty(side * side);
    for (int row = 0; row < matrix.size(); row++) {
      matrix.add(row, row, 1 + row % 97);
      if (row % oneIn == oneIn - 1) {
        matrix.link(row, row / 2, 1000);
      }
    }
    return matrix;
  }

  /** The rows of a grid's first and last lines. */
  static int[] boundary(int side) {
    return IntStream.range(0, side * side)
        .filter(row -> row < side || row >= side * (side - 1))
        .toArray();
  }

  /** The boundary's rows become the identity's. */
  static Sample identityRows(Sample grid, int side, boolean keepsColumns) {
    for (int row : boundary(side)) {
      for (int other :
          keepsColumns ? Set.<Integer>of() : Set.copyOf(grid.rows().get(row).keySet())) {
        grid.rows().get(other).remove(row);
      }
      grid.rows().get(row).clear();
      grid.add(row, row, 1);
    }
    return grid;
  }

  static Sample penalised(Sample grid, int side, double penalty) {
    Arrays.stream(boundary(side)).forEach(row -> grid.add(row, row, penalty));
    return grid;
  }

  /** The penalty multiplies the boundary's mass matrix, as a Robin condition does. */
  static Sample penalisedByMass(int side, double penalty) {
    Sample grid = Sample.grid(side, 1);
    for (int row : boundary(side)) {
      if (row % side > 0) {
        grid.link(row, row - 1, -penalty)
            .add(row, row, 3 * penalty)
            .add(row - 1, row - 1, 3 * penalty);
      }
    }
    return grid;
  }

  /**
   * A Laplacian whose edges lead to random vertices. Some have none, and some pairs keep to
   * themselves.
   */
  static Sample directed(int side) {
    Sample graph = Sample.empty(side * side);
    Random random = new Random(side);
    for (int node = 0; node + 1 < graph.size(); node++) {
      if (node % 40 < 2) {
        edge(graph, node, node ^ 1, 1 + random.nextInt(5));
      } else if (node % 40 > 2) {
        for (int other : random.ints(3, 0, graph.size()).toArray()) {
          edge(graph, node, other, 1);
        }
      }
    }
    return graph;
  }

  /** A directed grid that drains into a few vertices without edges. */
  static Sample drained(int side) {
    Sample grid = drifting(side);
    IntStream.of(0, grid.size() / 2, grid.size() - 2).forEach(row -> grid.rows().get(row).clear());
    return grid;
  }

  /** Advection and diffusion with free ends: the rows sum to zero, and the columns do not. */
  static Sample drifting(int side) {
    Sample grid = Sample.grid(side, 1);
    Random random = new Random(side);
    for (int node = 0; node < grid.size(); node++) {
      if (node % side > 0) {
        edge(grid, node, node - 1, 6 * random.nextDouble() / side);
      }
    }
    return grid;
  }

  static Sample transposed(Sample matrix) {
    Sample mirror = Sample.empty(matrix.size());
    for (int row = 0; row < matrix.size(); row++) {
      for (Map.Entry<Integer, Double> entry : matrix.rows().get(row).entrySet()) {
        mirror.add(entry.getKey(), row, entry.getValue());
      }
    }
    return mirror;
  }

  /** A Laplacian scaled to a unit diagonal, whose null vectors are no longer constants. */
  static Sample normalised(Sample laplacian) {
    double[] root =
        IntStream.range(0, laplacian.size())
            .mapToDouble(row -> Math.sqrt(laplacian.get(row, row)))
            .toArray();
    for (int row = 0; row < root.length; row++) {
      double own = root[row];
      laplacian.rows().get(row).replaceAll((column, value) -> value / (own * root[column]));
    }
    return laplacian;
  }

  /** With stored zeros that have no mirror image. */
  static Sample withLoneZeros(Sample matrix) {
    for (int row = 0; row < matrix.size() / 2; row += 5) {
      matrix.add(row, matrix.size() - 1 - row / 2, 0);
    }
    return matrix;
  }

  static Sample shifted(Sample matrix, double shift) {
    IntStream.range(0, matrix.size()).forEach(row -> matrix.add(row, row, shift));
    return matrix;
  }

  private static void edge(Sample graph, int from, int to, double weight) {
    graph.add(from, from, weight).add(from, to, -weight);
  }
}
