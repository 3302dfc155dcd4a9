package rapnet.bench.peers;

import rapnet.sparse.CsrMatrix;

/** Checks solutions with none of the solver's kernels. */
final class Residuals {
  private Residuals() {}

  /** The largest 2-norm of b - A x over that of b; the largest double if one is not finite. */
  static double largest(CsrMatrix matrix, double[][] b, double[][] x) {
    double largest = 0;
    for (int column = 0; column < b.length; column++) {
      double[] product = matrix.multiply(x[column]);
      double left = 0;
      double whole = 0;
      for (int row = 0; row < product.length; row++) {
        double difference = b[column][row] - product[row];
        left += difference * difference;
        whole += b[column][row] * b[column][row];
      }
      largest = Math.max(largest, Math.sqrt(left / whole));
    }
    return Double.isFinite(largest) ? largest : Double.MAX_VALUE;
  }
}
