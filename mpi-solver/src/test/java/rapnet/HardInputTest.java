package rapnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.comm.ThreadRanks;
import rapnet.precond.amg.Sample;

/** The hard cases as a caller of the API meets them. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HardInputTest {
  private static final Options OPTIONS = Options.defaults().withThreads(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void unsortedAndRepeatedColumnsAreSummedOnACopy(int count) {
    Given.onRanks(
        count,
        ranks -> {
          boolean owner = ranks.rank() == count - 1;
          int[] start = owner ? new int[] {0, 3, 7, 8} : new int[1];
          long[] column = {1, 0, 0, 1, 2, 0, 1, 2};
          double[] value = {-1, 3, -1, 1, 0, -1, 1, 4};
          long[] columnBefore = column.clone();
          double[] valueBefore = value.clone();
          SparseMatrix matrix = SparseMatrix.fromRows(ranks, 3, start, column, value);
          try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS)) {
            assertThat(solver.toString()).contains("with cg");
            Result result = solver.solve(owner ? new double[] {0, 3, 12} : new double[0]);
            assertThat(Given.whole(ranks, result.solution()))
                .containsExactly(new double[] {1, 2, 3}, within(1e-7));
          }
          assertThat(column).isEqualTo(columnBefore);
          assertThat(value).isEqualTo(valueBefore);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aStoredZeroMayLaterTakeAValue(int count) {
    Function<Double, Sample> with = entry -> Sample.held(15, 1).add(3, 200, entry);
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, with.apply(0.0));
          try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS)) {
            Sample doubled = with.apply(0.0).times(2);
            assertThat(
                    solver.update(matrix.withValues(Given.values(ranks, doubled)), Reuse.REFRESH))
                .isEqualTo(Reuse.REFRESH);
            Given.solve(solver, matrix, doubled);
            Sample filled = with.apply(-0.5);
            assertThat(solver.update(matrix.withValues(Given.values(ranks, filled)), Reuse.KEEP))
                .isEqualTo(Reuse.REBUILD);
            Given.solve(solver, matrix, filled);
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aProjectionIsNeverCalledConverged(int count) {
    Sample grid = Sample.grid(15, 1);
    double[] consistent = grid.multiply(grid.normal(1));
    double[] shifted = Arrays.stream(consistent).map(value -> value + 1).toArray();
    double[] ones = DoubleStream.generate(() -> 1).limit(grid.size()).toArray();
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, grid);
          double[][] b =
              Stream.of(consistent, shifted, ones)
                  .map(whole -> Given.part(matrix, whole))
                  .toArray(double[][]::new);
          try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS.withProjection(true));
              LinearSolver hasty =
                  LinearSolver.setUp(matrix, OPTIONS.withProjection(true).withMaxIterations(2))) {
            List<Result> results = solver.solve(b);
            assertThat(results)
                .map(Result::reason)
                .containsExactly(
                    StopReason.CONVERGED, StopReason.INCONSISTENT, StopReason.INCONSISTENT);
            assertThat(
                    grid.relativeResidual(
                        consistent, Given.whole(ranks, results.get(1).solution())))
                .isLessThan(1e-8);
            assertThat(results.get(1).inconsistency())
                .isCloseTo(15 / Sample.norm(shifted), within(1e-12));
            assertThat(results.get(1).relativeResidual())
                .isCloseTo(15 / Sample.norm(shifted), within(1e-12));
            assertThat(Sample.norm(results.get(2).solution())).isZero();
            assertThat(hasty.solve(b[1]).reason()).isEqualTo(StopReason.MAX_ITERATIONS);
          }
        });
  }

  @Test
  void aThousandSetUpsLeaveNothingBehind() {
    Sample grid = Sample.held(20, 1);
    SparseMatrix matrix = Given.matrix(Ranks.single(), grid);
    double[] b = grid.normal(1);
    Footprint early = Footprint.now();
    for (int round = 0; round < 1000; round++) {
      try (LinearSolver solver =
          LinearSolver.setUp(matrix, OPTIONS.withThreads(2).withTolerance(0.01))) {
        assertThat(grid.relativeResidual(b, solver.solve(b).solution())).isLessThan(0.01);
      }
      early = round == 100 ? Footprint.now() : early;
    }
    Footprint late = Footprint.now();
    // One set-up alone takes over 50 kB.
    assertThat(late.heap() - early.heap()).isLessThan(5_000_000);
    assertThat(late.buffers() - early.buffers()).isLessThan(100_000);
    assertThat(late.threads() - early.threads()).isLessThan(10);
  }

  @Test
  void twoThreadsMaySolveDifferentSystemsAtOnce() {
    ThreadRanks.run(
        2,
        comm -> {
          Sample sample = comm.rank() == 0 ? Sample.held(20, 1) : Sample.flow(21);
          SparseMatrix matrix = Given.matrix(Ranks.single(), sample);
          List<double[]> solutions = new ArrayList<>();
          for (int round = 0; round < 20; round++) {
            try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS)) {
              solutions.add(Given.solve(solver, matrix, sample).solution());
            }
          }
          assertThat(solutions).containsOnly(solutions.getFirst());
        });
  }
}
