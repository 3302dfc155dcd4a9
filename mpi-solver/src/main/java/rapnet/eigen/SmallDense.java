package rapnet.eigen;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Expressions on small dense matrices, any of which may be empty. */
final class SmallDense {
  private SmallDense() {}

  static DMatrixRMaj times(DMatrixRMaj left, DMatrixRMaj right) {
    DMatrixRMaj product = new DMatrixRMaj(left.numRows, right.numCols);
    return left.numCols == 0 ? product : CommonOps_DDRM.mult(left, right, product);
  }

  static DMatrixRMaj transposed(DMatrixRMaj matrix) {
    return CommonOps_DDRM.transpose(matrix, null);
  }

  static DMatrixRMaj rows(DMatrixRMaj matrix, int from, int to) {
    int width = matrix.numCols;
    return DMatrixRMaj.wrap(
        to - from, width, Arrays.copyOfRange(matrix.data, from * width, to * width));
  }

  static DMatrixRMaj columns(DMatrixRMaj matrix, int from, int to) {
    return transposed(rows(transposed(matrix), from, to));
  }

  /** Overwrites the part of {@code whole} that begins at that row and column. */
  static void place(DMatrixRMaj part, DMatrixRMaj whole, int row, int column) {
    int width = part.numCols;
    for (int i = 0; i < part.numRows; i++) {
      System.arraycopy(part.data, i * width, whole.data, whole.getIndex(row + i, column), width);
    }
  }

  /** The symmetric matrix with that leading square, and those columns after it. */
  static DMatrixRMaj bordered(DMatrixRMaj leading, DMatrixRMaj border) {
    DMatrixRMaj whole = new DMatrixRMaj(border.numRows, border.numRows);
    place(leading, whole, 0, 0);
    place(border, whole, 0, leading.numCols);
    place(transposed(border), whole, leading.numRows, 0);
    return whole;
  }
}
