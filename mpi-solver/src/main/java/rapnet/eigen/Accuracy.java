package rapnet.eigen;

import rapnet.solve.StopRule;

/**
 * What the tolerance measures: the 2-norm of {@code A x - value x}, for a unit x, over the largest
 * magnitude among the wanted eigenvalues. Rounding may forbid that where they are tiny, so it is
 * also enough to reach 1e-13 of the vector's weight, or the tolerance times it if that is less. The
 * weight is the norm of x with each entry times its row's 1-norm.
 *
 * @param scale the factor on the matrix, and so on all arguments
 */
record Accuracy(StopRule rule, double scale) {
  private static final double ROUNDING = 1e-13;

  /** The denominator of the relative residual. */
  double unit(double largestValue, double weight) {
    return Math.max(largestValue, weight * Math.min(1, ROUNDING / rule.tolerance()));
  }

  double relative(double residual, double largestValue, double weight) {
    return residual == 0 ? 0 : residual / unit(largestValue, weight);
  }

  /** The residual to reach. */
  double target(double largestValue, double weight) {
    return rule.target(unit(largestValue, weight), scale);
  }
}
