package rapnet.app.gallery;

import java.util.Arrays;

/**
 * The Lagrange element at the Gauss-Lobatto nodes of the interval from -1 to 1.
 *
 * @param weight the integral of each shape function
 */
record LobattoElement(double[][] stiffness, double[][] mass, double[] weight) {
  private static final int NEWTON_STEPS = 8;

  /** The mass is exact, or else lumped by the Gauss-Lobatto rule. */
  static LobattoElement of(int degree, boolean lumped) {
    int size = degree + 1;
    double[] node = new double[size];
    Arrays.setAll(node, i -> node(degree, i));
    double[] legendre = Arrays.stream(node).map(x -> legendre(degree, x)).toArray();
    double[] weight = Arrays.stream(legendre).map(p -> 2 / (degree * size * p * p)).toArray();
    double[][] slope = new double[size][size];
    for (int at = 0; at < size; at++) {
      for (int i = 0; i < size; i++) {
        if (i != at) {
          slope[at][i] = legendre[at] / (legendre[i] * (node[at] - node[i]));
          slope[at][at] -= slope[at][i];
        }
      }
    }
    // The rule errs only on the square of the last Legendre polynomial, so the exact mass differs
    // from the lumped one by a matrix of rank one.
    double excess = lumped ? 0 : 2.0 / (degree * size * (2 * degree + 1));
    double[][] stiffness = new double[size][size];
    double[][] mass = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        mass[i][j] = (i == j ? weight[i] : 0) - excess / (legendre[i] * legendre[j]);
        for (int at = 0; at < size; at++) {
          stiffness[i][j] += weight[at] * (slope[at][i] * slope[at][j]);
        }
      }
    }
    return new LobattoElement(stiffness, mass, weight);
  }

  /** By Newton's method from the Chebyshev point. */
  private static double node(int degree, int index) {
    double x = -StrictMath.cos(Math.PI * index / degree);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      x -= (x - legendre(degree - 1, x) / legendre(degree, x)) / (degree + 1);
    }
    return x;
  }

  private static double legendre(int degree, double x) {
    double before = 0;
    double value = 1;
    for (int n = 0; n < degree; n++) {
      double next = ((2 * n + 1) * x * value - n * before) / (n + 1);
      before = value;
      value = next;
    }
    return value;
  }
}
