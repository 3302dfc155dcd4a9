package rapnet.bench.peers;

import java.util.Arrays;
import rapnet.sparse.CsrMatrix;

/**
 * What the peers are told of a system, and the tables show.
 *
 * @param stamp see {@link Source#stamp}
 * @param symmetric to rounding
 * @param constantNullSpace whether every row sums to zero, to rounding
 */
record Facts(
    String stamp,
    boolean generated,
    int rows,
    int nonzeros,
    boolean symmetric,
    boolean constantNullSpace) {
  private static final double ROUNDING = 1e-12;

  Group group() {
    return generated ? Group.ofFamily(stamp.replaceFirst(":.*", "")) : Group.REAL;
  }

  static Facts of(String stamp, boolean generated, CsrMatrix matrix) {
    CsrMatrix transpose = matrix.transpose();
    double[] mirrored = new double[matrix.rows()];
    boolean symmetric = true;
    boolean zeroSums = true;
    for (int row = 0; row < matrix.rows(); row++) {
      int start = matrix.rowStart()[row];
      int end = matrix.rowStart()[row + 1];
      double noise = ROUNDING * Arrays.stream(matrix.value(), start, end).map(Math::abs).sum();
      zeroSums &= Math.abs(Arrays.stream(matrix.value(), start, end).sum()) <= noise;
      for (int entry = transpose.rowStart()[row]; entry < transpose.rowStart()[row + 1]; entry++) {
        mirrored[transpose.column()[entry]] = transpose.value()[entry];
      }
      for (int entry = start; entry < end; entry++) {
        symmetric &= Math.abs(mirrored[matrix.column()[entry]] - matrix.value()[entry]) <= noise;
      }
      for (int entry = transpose.rowStart()[row]; entry < transpose.rowStart()[row + 1]; entry++) {
        mirrored[transpose.column()[entry]] = 0;
      }
    }
    return new Facts(stamp, generated, matrix.rows(), matrix.entries(), symmetric, zeroSums);
  }
}
