package rapnet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import rapnet.precond.amg.Sample;

/** The whole spectrum of a small symmetric matrix, by a dense method. */
public final class Eigenvalues {
  private Eigenvalues() {}

  /** Ascending. */
  public static double[] of(Sample matrix) {
    int size = matrix.size();
    DMatrixRMaj dense = new DMatrixRMaj(size, size);
    Arrays.setAll(dense.data, at -> matrix.get(at / size, at % size));
    var solver = DecompositionFactory_DDRM.eig(size, false, true);
    assertThat(solver.decompose(dense)).isTrue();
    return IntStream.range(0, size)
        .mapToDouble(i -> solver.getEigenvalue(i).real)
        .sorted()
        .toArray();
  }
}
