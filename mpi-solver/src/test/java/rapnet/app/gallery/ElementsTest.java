package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.SingleProcess;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The integral of the solution for a unit source is known from its Fourier series. A Galerkin
 * solution falls short of it by its error's energy.
 */
class ElementsTest {
  /** The solution's corners limit the order to four, however high the degree. */
  @ParameterizedTest
  @CsvSource({
    "2, 1, 8, 1.8",
    "2, 2, 8, 3.4",
    "2, 3, 6, 3.6",
    "3, 1, 6, 1.7",
    "3, 2, 3, 3",
    "3, 3, 2, 3.6"
  })
  void theEnergyConvergesAtTheOrderOfTheElement(
      int dimensions, int degree, int cells, double order) {
    double coarse = error(dimensions, degree, cells);
    double fine = error(dimensions, degree, 2 * cells);

    assertThat(fine).isPositive().isLessThan(coarse / Math.pow(2, order));
    assertThat(error(dimensions, degree + 1, cells)).isPositive().isLessThan(coarse / 4);
  }

  @Test
  void spectralElementsAreAccurateOnFewCells() {
    GeneratedSystem system = Family.SPECTRAL_2D.system(new SingleProcess(), Workers.SERIAL, 729, 1);

    assertThat(exact(2) - integral(system)).isBetween(0.0, 1e-8);
  }

  @Test
  void theQuadraticLobattoElementIsTheTextbooks() {
    LobattoElement element = LobattoElement.of(2, false);

    assertThat(element.mass()[0])
        .containsExactly(new double[] {4 / 15.0, 2 / 15.0, -1 / 15.0}, within(1e-15));
    assertThat(element.stiffness()[0])
        .containsExactly(new double[] {7 / 6.0, -8 / 6.0, 1 / 6.0}, within(1e-15));
  }

  private static double error(int dimensions, int degree, int cells) {
    LagrangeBasis basis = new LagrangeBasis(dimensions, degree);
    int rows = Math.powExact(degree * cells - 1, dimensions);
    return exact(dimensions)
        - integral(
            LagrangeElements.generate(
                new SingleProcess(), Workers.SERIAL, Family.P2_TRIANGLES, basis, rows, 1));
  }

  /** The series over the odd modes of all axes but one, along which the solution is closed. */
  private static double exact(int dimensions) {
    double sum = 0;
    for (int m = 1; m < 2000; m += 2) {
      for (int n = 1; n < (dimensions == 2 ? 2 : 2000); n += 2) {
        double k = Math.PI * (dimensions == 2 ? m : Math.hypot(m, n));
        double share = Math.pow(8 / (Math.PI * Math.PI), dimensions - 1) / Math.pow(m * n, 2);
        sum += share * (1 - 2 * Math.tanh(k / 2) / k) / (k * k);
      }
    }
    return sum;
  }

  private static double integral(GeneratedSystem system) {
    CsrMatrix local = system.matrix().local();
    DMatrixRMaj matrix = new DMatrixRMaj(local.rows(), local.rows());
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        matrix.set(row, local.column()[entry], local.value()[entry]);
      }
    }
    var solver = LinearSolverFactory_DDRM.chol(local.rows());
    assertThat(solver.setA(matrix)).as("positive definite").isTrue();
    double[] load = system.load().orElseThrow();
    DMatrixRMaj solution = new DMatrixRMaj(load.length, 1);
    solver.solve(new DMatrixRMaj(load), solution);
    return IntStream.range(0, load.length).mapToDouble(row -> load[row] * solution.get(row)).sum();
  }
}
