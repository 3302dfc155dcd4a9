package rapnet.eigen;

import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The eigenvalues of a small symmetric matrix, ascending, and its eigenvectors as columns. */
record DenseEigen(double[] values, DMatrixRMaj vectors) {
  static DenseEigen of(DMatrixRMaj symmetric) {
    int size = symmetric.numRows;
    // With the large entries first, the QR algorithm keeps the small eigenvalues' digits.
    int[] graded = ascending(size, i -> -Math.abs(symmetric.get(i, i)));
    DMatrixRMaj sorted = CommonOps_DDRM.extract(symmetric, graded, size, graded, size, null);
    var solver = DecompositionFactory_DDRM.eig(size, true, true);
    if (MatrixFeatures_DDRM.hasUncountable(sorted) || !solver.decompose(sorted)) {
      throw new Breakdown();
    }
    int[] order = ascending(size, i -> solver.getEigenvalue(i).real);
    DenseEigen spectrum = new DenseEigen(new double[size], new DMatrixRMaj(size, size));
    for (int j = 0; j < size; j++) {
      spectrum.values[j] = solver.getEigenvalue(order[j]).real;
      DMatrixRMaj vector = solver.getEigenVector(order[j]);
      for (int i = 0; i < size; i++) {
        spectrum.vectors.set(graded[i], j, vector.get(i));
      }
    }
    return spectrum;
  }

  private static int[] ascending(int size, IntToDoubleFunction key) {
    return IntStream.range(0, size)
        .boxed()
        .sorted(Comparator.comparingDouble(key::applyAsDouble))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
