package rapnet.amg;

/** The weights of a Jacobi sweep. */
public enum Smoother {
  /** The paper's: 0.6 over the diagonal. */
  DAMPED_JACOBI,
  /** Below two over the row's l1 norm, which converges on every positive definite matrix. */
  L1_JACOBI,
  /** A polynomial on the finest level, whose degree is the sweeps, and one l1 sweep below it. */
  CHEBYSHEV,
  /** Such a polynomial on every level of a nodal hierarchy, which knows their spectra. */
  POLYNOMIAL;

  public static final double DAMPING = 0.6;

  private static final double L1_DAMPING = 1.7;
  private static final double PENALTY = 1e4;

  /** For {@code scale} times the matrix. A row without a diagonal is left alone. */
  double[] weights(RowSummary summary, double scale) {
    double[] diagonal = summary.diagonal();
    double[] weight = new double[diagonal.length];
    for (int row = 0; row < weight.length; row++) {
      if (diagonal[row] != 0) {
        weight[row] =
            this == DAMPED_JACOBI
                ? DAMPING / (scale * diagonal[row])
                : l1Weight(summary, row, scale);
      }
    }
    return weight;
  }

  /** Each row's damping over its l1 norm, with the diagonal's sign. */
  static double[] overNorms(double[] damping, RowSummary summary, double scale) {
    double[] diagonal = summary.diagonal();
    double[] weight = new double[diagonal.length];
    for (int row = 0; row < weight.length; row++) {
      if (diagonal[row] != 0) {
        // No network has seen a penalty row, which one undamped sweep solves.
        boolean penalty =
            summary.coupling()[row] > 0
                && Math.abs(diagonal[row]) >= PENALTY * summary.coupling()[row];
        weight[row] =
            (penalty ? 1 : damping[row])
                / (scale * Math.copySign(summary.norm(row), diagonal[row]));
      }
    }
    return weight;
  }

  /** Never beyond the inverse diagonal, which solves a row that has no neighbours. */
  private static double l1Weight(RowSummary summary, int row, double scale) {
    double diagonal = summary.diagonal()[row];
    double divisor = Math.max(Math.abs(diagonal), summary.norm(row) / L1_DAMPING);
    return 1 / (scale * Math.copySign(divisor, diagonal));
  }
}
