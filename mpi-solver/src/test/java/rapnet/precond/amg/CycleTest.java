package rapnet.precond.amg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Cycle;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Gather;
import rapnet.comm.ThreadRanks;
import rapnet.dist.RowLayout;
import rapnet.precond.PackedOperator;
import rapnet.threads.Workers;

/** One application of each cycle, against the textbook recursion on whole matrices. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CycleTest {
  @ParameterizedTest
  @CsvSource({
    "V, 1, direct, 1, true",
    "V, 2, jacobi:2, 1.5, true",
    "V, 3, jacobi:3, 1, false",
    "W, 1, direct, 1, true",
    "W, 2, jacobi:1, 1, false",
    "K, 1, direct, 1, true",
    "K, 2, direct, 1, false"
  })
  void matchesTheRecursion(
      Cycle shape, int sweeps, String coarse, double factor, boolean symmetric) {
    Sample sample = symmetric ? Sample.held(16, 1) : Sample.flow(16);
    CycleSettings settings =
        new CycleSettings(
            shape, SmootherKind.DAMPED_JACOBI, sweeps, CoarseSolve.parse(coarse), factor);
    double[] b = sample.normal(1);
    for (int ranks : new int[] {1, 3}) {
      ThreadRanks.run(
          ranks,
          comm -> {
            Hierarchy hierarchy = Hierarchy.aggregate(Workers.SERIAL, sample.level(comm), 3, 1);
            assertThat(hierarchy.levels()).hasSize(3);
            PackedOperator operator =
                PackedOperator.of(
                    new CpuBackend(Workers.SERIAL), hierarchy.finest().matrix(), 0.25);
            for (Optional<String> inDouble :
                List.of(Optional.<String>empty(), Optional.of("asked"))) {
              Multigrid multigrid =
                  Multigrid.pack(Workers.SERIAL, operator, hierarchy, settings, inDouble, null);
              assertThat(multigrid.transfers(0).twice()).isEqualTo(shape != Cycle.V);
              double[] expected = new Oracle(hierarchy, multigrid, settings, symmetric).cycle(0, b);
              double[] actual = apply(operator, multigrid, hierarchy.finest().matrix().rows(), b);
              assertThat(actual)
                  .containsExactly(
                      expected,
                      within((inDouble.isPresent() ? 1e-12 : 1e-5) * Sample.norm(expected)));
            }
          });
    }
  }

  private static double[] apply(
      PackedOperator operator, Multigrid multigrid, RowLayout rows, double[] b) {
    try (Workspace work = operator.backend().workspace(1)) {
      Vector residual = work.vector(operator.space(), Precision.DOUBLE);
      Vector correction = work.vector(operator.space(), Precision.DOUBLE);
      double[][] mine = {Sample.share(rows, b)};
      work.upload(mine, new double[] {1}, residual);
      multigrid.in(work).apply(residual, correction);
      work.download(correction, new double[] {operator.scale()}, mine);
      return Gather.everywhere(rows.comm(), mine[0]);
    }
  }

  private record Oracle(
      Hierarchy hierarchy, Multigrid multigrid, CycleSettings settings, boolean symmetric) {
    double[] cycle(int depth, double[] b) {

      Sample matrix = Sample.gather(hierarchy.levels().get(depth).matrix());
      double[] zero = new double[b.length];
      if (depth == hierarchy.transfers().size()) {
        return settings.coarse().isDirect()
            ? solve(matrix, b)
            : smooth(matrix, b, zero, settings.coarse().sweeps());
      }
      Transfer transfer = hierarchy.transfers().get(depth);
      double[] x = smooth(matrix, b, zero, settings.sweeps());
      double[] coarseB = Sample.gather(transfer.restriction()).multiply(matrix.residual(b, x));
      double[] coarseX =
          multigrid.transfers(depth).twice()
              ? twice(depth + 1, coarseB)
              : cycle(depth + 1, coarseB);
      double[] correction = Sample.gather(transfer.prolongation()).multiply(coarseX);
      return smooth(matrix, b, mix(1, x, settings.overcorrection(), correction), settings.sweeps());
    }

    private double[] twice(int depth, double[] b) {
      Sample matrix = Sample.gather(hierarchy.levels().get(depth).matrix());
      double[] first = cycle(depth, b);
      if (settings.shape() == Cycle.W) {
        return mix(1, first, 1, cycle(depth, matrix.residual(b, first)));
      }
      double[] step = best(matrix, b, first);
      double[] second = cycle(depth, mix(1, b, -step[0], matrix.multiply(first)));
      double[] both = best(matrix, b, first, second);
      return mix(both[0], first, both[1], second);
    }

    /** The mix of directions with the least error in energy or, without symmetry, in residual. */
    private double[] best(Sample matrix, double[] b, double[]... directions) {
      Sample tests = Sample.empty(directions.length);
      Sample gram = Sample.empty(directions.length);
      for (int i = 0; i < directions.length; i++) {
        double[] test = symmetric ? directions[i] : matrix.multiply(directions[i]);
        for (int row = 0; row < b.length; row++) {
          tests.add(i, row, test[row]);
        }
        for (int j = 0; j < directions.length; j++) {
          gram.add(i, j, tests.multiply(matrix.multiply(directions[j]))[i]);
        }
      }
      return solve(gram, tests.multiply(b));
    }

    private static double[] smooth(Sample matrix, double[] b, double[] start, int sweeps) {
      double[] x = start.clone();
      for (int sweep = 0; sweep < sweeps; sweep++) {
        double[] residual = matrix.residual(b, x);
        Arrays.setAll(x, row -> x[row] + 0.6 * residual[row] / matrix.get(row, row));
      }
      return x;
    }

    private static double[] solve(Sample matrix, double[] b) {
      DMatrixRMaj dense = new DMatrixRMaj(b.length, b.length);
      Arrays.setAll(dense.data, i -> matrix.get(i / b.length, i % b.length));
      DMatrixRMaj x = new DMatrixRMaj(b.length, 1);
      assertThat(CommonOps_DDRM.solve(dense, new DMatrixRMaj(b), x)).isTrue();
      return x.data;
    }

    private static double[] mix(double alpha, double[] x, double beta, double[] y) {
      return IntStream.range(0, x.length).mapToDouble(i -> alpha * x[i] + beta * y[i]).toArray();
    }
  }
}
