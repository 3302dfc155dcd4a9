package rapnet.app.gallery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Lagrange shape functions of a simplex, with equally spaced nodes. A node is given by its
 * barycentric coordinates times the degree, and its shape function is a product of one polynomial
 * in each coordinate. All integrals are exact means over the simplex.
 */
record LagrangeBasis(int dimensions, int degree) {
  private static final int NONE = -1;

  List<int[]> nodes() {
    Box candidates = Box.cube(dimensions + 1, degree + 1);
    return IntStream.range(0, candidates.points())
        .mapToObj(candidates::coordinates)
        .filter(node -> Arrays.stream(node).sum() == degree)
        .toList();
  }

  /** The mean of a shape function. */
  double mean(int[] node) {
    return mean(node, NONE, new int[node.length], NONE);
  }

  /**
   * For each edge (a, b) with b below a, the mean product of two shape functions' derivatives along
   * it. Their stiffness is the sum of these, each times the edge's weight in a linear element.
   */
  double[] alongEdges(int[] one, int[] other) {
    double[] products = new double[dimensions * (dimensions + 1) / 2];
    for (int a = 1, edge = 0; a <= dimensions; a++) {
      for (int b = 0; b < a; b++) {
        // The brackets keep the bits the same when the two nodes change places.
        products[edge++] =
            (mean(one, a, other, a) + mean(one, b, other, b))
                - (mean(one, a, other, b) + mean(one, b, other, a));
      }
    }
    return products;
  }

  /**
   * Of the product of two shape functions, each differentiated by a coordinate or by none. A
   * monomial's mean is d! times its exponents' factorials, over the factorial of d plus their sum.
   */
  private double mean(int[] one, int oneBy, int[] other, int otherBy) {
    long[] byDegree = {1};
    long denominator = 1;
    for (int a = 0; a <= dimensions; a++) {
      long[] factor = times(factor(one[a], a == oneBy), factor(other[a], a == otherBy));
      Arrays.setAll(factor, power -> factor[power] * factorial(power));
      byDegree = times(byDegree, factor);
      denominator *= factorial(one[a]) * factorial(other[a]);
    }
    double sum = 0;
    for (int power = 0; power < byDegree.length; power++) {
      sum += (double) byDegree[power] / (double) factorial(dimensions + power);
    }
    return sum * (double) factorial(dimensions) / (double) denominator;
  }

  /** The coefficients of the product of (degree t - k) for k below a level, or of its slope. */
  private long[] factor(int level, boolean differentiated) {
    long[] product = {1};
    for (int k = 0; k < level; k++) {
      product = times(product, new long[] {-k, degree});
    }
    for (int power = 0; differentiated && power <= level; power++) {
      product[power] = power < level ? (power + 1) * product[power + 1] : 0;
    }
    return product;
  }

  private static long[] times(long[] one, long[] other) {
    long[] product = new long[one.length + other.length - 1];
    for (int i = 0; i < one.length; i++) {
      for (int j = 0; j < other.length; j++) {
        product[i + j] += one[i] * other[j];
      }
    }
    return product;
  }

  static long factorial(int n) {
    return n == 0 ? 1 : n * factorial(n - 1);
  }
}
