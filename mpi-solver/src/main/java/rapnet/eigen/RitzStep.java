package rapnet.eigen;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The Rayleigh-Ritz step on a basis {@code [X P W]}. The next P is made orthonormal, and orthogonal
 * to the next X, in the small projected problem (Hetmaniuk and Lehoucq, 2006), so that the basis
 * does not degenerate as the vectors converge.
 *
 * @param values the Ritz values of the next X
 * @param factors the next {@code [X P]} in terms of the basis
 * @param projected the matrix, projected on the next {@code [X P]}
 */
record RitzStep(double[] values, DMatrixRMaj factors, DMatrixRMaj projected) {
  /**
   * @param gram the Gram matrix of the basis, well conditioned once its diagonal is scaled
   * @param kept the columns of X
   * @param active the columns that get a direction in P
   */
  static RitzStep of(DMatrixRMaj gram, DMatrixRMaj projection, int kept, int[] active) {
    int size = gram.numRows;
    DMatrixRMaj inverse = inverseFactor(gram);
    DMatrixRMaj orthonormal = SmallDense.transposed(inverse);
    DenseEigen ritz =
        DenseEigen.of(SmallDense.times(inverse, SmallDense.times(projection, orthonormal)));
    DMatrixRMaj directions = directions(ritz.vectors(), kept, active);

    DMatrixRMaj next = CommonOps_DDRM.identity(size, kept + directions.numCols);
    SmallDense.place(directions, next, kept, kept);
    return new RitzStep(
        Arrays.copyOf(ritz.values(), kept),
        SmallDense.times(orthonormal, SmallDense.times(ritz.vectors(), next)),
        SmallDense.times(
            SmallDense.transposed(next),
            SmallDense.times(CommonOps_DDRM.diag(ritz.values()), next)));
  }

  /** The inverse Cholesky factor. It is triangular, so X's span stays in the first coordinates. */
  private static DMatrixRMaj inverseFactor(DMatrixRMaj gram) {
    var cholesky = DecompositionFactory_DDRM.chol(gram.numRows, true);
    if (!cholesky.decompose(gram.copy())) {
      throw new Breakdown();
    }
    DMatrixRMaj lower = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(lower.data, lower.numRows);
    return lower;
  }

  /** The next P in the discarded Ritz vectors: the part of the step of each active vector. */
  private static DMatrixRMaj directions(DMatrixRMaj ritz, int kept, int[] active) {
    int rest = ritz.numRows - kept;
    if (rest <= active.length) {
      return CommonOps_DDRM.identity(rest);
    }
    DMatrixRMaj withinOld = SmallDense.transposed(SmallDense.rows(ritz, 0, kept));
    DMatrixRMaj moved = new DMatrixRMaj(kept, active.length);
    for (int j = 0; j < active.length; j++) {
      for (int i = 0; i < kept; i++) {
        moved.set(i, j, ritz.get(i, active[j]));
      }
    }
    var qr = DecompositionFactory_DDRM.qr(rest, active.length);
    // Householder's Q is orthonormal whatever the rank, which is all that a failure reports.
    boolean _ =
        qr.decompose(SmallDense.times(SmallDense.rows(withinOld, kept, kept + rest), moved));
    return qr.getQ(null, true);
  }
}
