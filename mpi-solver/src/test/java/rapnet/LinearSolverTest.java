package rapnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.comm.ThreadRanks;
import rapnet.precond.amg.Sample;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LinearSolverTest {
  private static final Options OPTIONS = Options.defaults().withThreads(1);
  private static final Sample GRID = Sample.held(30, 1);

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void solvesManyRightHandSidesFromGuessesAndTellsTheListener(int count) {
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, GRID);
          double[][] x =
              IntStream.range(0, 18)
                  .mapToObj(seed -> Given.part(matrix, GRID.normal(seed)))
                  .toArray(double[][]::new);
          double[][] b = Arrays.stream(x).map(matrix::multiply).toArray(double[][]::new);
          assertThat(Given.whole(ranks, b[0]))
              .containsExactly(GRID.multiply(GRID.normal(0)), within(1e-12));
          double[][] guesses = new double[x.length][matrix.ownedRows()];
          guesses[3] = x[3];
          int[] heard = new int[x.length];
          double[] last = new double[x.length];
          IterationListener listener =
              (rightSide, iteration, residual) -> {
                assertThat(iteration).isEqualTo(++heard[rightSide]);
                last[rightSide] = residual;
                return true;
              };
          try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS.withListener(listener))) {
            List<Result> results = solver.solve(b, guesses);
            assertThat(results.get(3).iterations()).isZero();
            for (int i = 0; i < x.length; i++) {
              assertThat(results.get(i).solution()).containsExactly(x[i], within(1e-4));
              assertThat(results.get(i).iterations()).isEqualTo(heard[i]);
              assertThat(last[i]).isLessThan(1e-8);
            }
          }
        });
  }

  @Test
  void aListenerThatThrowsOnOneRankStopsAll() {
    Given.onRanks(
        3,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, GRID);
          double[] b = Given.part(matrix, GRID.normal(1));
          IterationListener failing =
              (_, _, _) -> {
                throw new ArithmeticException("mine");
              };
          try (LinearSolver solver =
              LinearSolver.setUp(
                  matrix, ranks.rank() == 1 ? OPTIONS.withListener(failing) : OPTIONS)) {
            if (ranks.rank() == 1) {
              assertThatThrownBy(() -> solver.solve(b)).hasMessage("mine");
            } else {
              Result result = solver.solve(b);
              assertThat(result.reasonName()).isEqualTo("interrupted");
              assertThat(result.iterations()).isLessThanOrEqualTo(3);
            }
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"1, AUTO", "3, AUTO", "3, SA", "3, SPSA", "2, RAPNET", "2, JACOBI"})
  void thePreconditionerIsLinearSymmetricAndPositive(int count, Method method) {
    Sample sample = Sample.held(70, 100);
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, sample);
          try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS.withMethod(method))) {
            double[] x = sample.normal(1);
            double[] y = sample.normal(2);
            double[] mx = Given.precondition(solver, matrix, x);
            double[] my = Given.precondition(solver, matrix, y);
            double[] sum = IntStream.range(0, x.length).mapToDouble(i -> x[i] + 3 * y[i]).toArray();
            double[] expected =
                IntStream.range(0, x.length).mapToDouble(i -> mx[i] + 3 * my[i]).toArray();
            assertThat(Given.precondition(solver, matrix, sum))
                .containsExactly(expected, within(1e-12 * Sample.norm(expected)));
            assertThat(dot(y, mx)).isCloseTo(dot(x, my), within(1e-10 * Sample.norm(mx)));
            assertThat(dot(x, mx)).isPositive();
            double[][] block =
                Stream.of(y, y, x, y, y, y)
                    .map(v -> Given.part(matrix, v))
                    .toArray(double[][]::new);
            solver.precondition(block, block);
            assertThat(Given.whole(ranks, block[2]))
                .containsExactly(mx, within(1e-12 * Sample.norm(mx)));
          }
        });
  }

  @Test
  void singlePrecisionIsCloseAtAnyScale() {
    SparseMatrix matrix = Given.matrix(Ranks.single(), GRID);
    double[] tiny = Arrays.stream(GRID.normal(1)).map(value -> 1e-60 * value).toArray();
    try (LinearSolver exact = LinearSolver.setUp(matrix, OPTIONS);
        LinearSolver rounded =
            LinearSolver.setUp(matrix, OPTIONS.withSinglePrecisionPreconditioner(true))) {
      double[] expected = Given.precondition(exact, matrix, tiny);
      assertThat(Given.precondition(rounded, matrix, tiny))
          .containsExactly(expected, within(1e-5 * Sample.norm(expected)))
          .isNotEqualTo(expected);
    }
  }

  /** With S diagonal, S L S has the null vector 1 / S, which is not constant. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void honoursTheCallersNullVector(int count) {
    Sample graph = Sample.grid(20, 1);
    double[] nullVector =
        IntStream.range(0, graph.size()).mapToDouble(i -> 1 + i / 400.0).toArray();
    for (int i = 0; i < graph.size(); i++) {
      double own = nullVector[i];
      graph.rows().get(i).replaceAll((column, value) -> value / (own * nullVector[column]));
    }
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix plain = Given.matrix(ranks, graph);
          double[] part = Given.part(plain, nullVector);
          try (LinearSolver solver = LinearSolver.setUp(plain.withNullSpace(part, part), OPTIONS)) {
            assertThat(
                    dot(
                        nullVector,
                        Given.whole(ranks, Given.solve(solver, plain, graph).solution())))
                .isCloseTo(0, within(1e-9));
            assertThat(solver.solve(part).reason()).isEqualTo(StopReason.INCONSISTENT);
            assertThat(dot(nullVector, Given.precondition(solver, plain, graph.normal(2))))
                .isCloseTo(0, within(1e-8));
          }
          assertThatThrownBy(
                  () -> LinearSolver.setUp(plain.withNullSpace(Given.part(plain, graph.normal(1)))))
              .isInstanceOf(InvalidInputException.class)
              .hasMessageContaining("null vector 0 is not one");
        });
  }

  @Test
  void badInputOnOneRankThrowsOnAllAndLeavesTheSolverUsable() {
    Given.onRanks(
        3,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, GRID);
          int odd = ranks.rank() == 1 ? 1 : 0;
          int rows = matrix.ownedRows();
          try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS)) {
            Map<String, Runnable> mistakes = new TreeMap<>();
            mistakes.put("rank 1 owns 300 rows", () -> solver.solve(new double[rows + odd]));
            mistakes.put("same number of vectors", () -> solver.solve(new double[1 + odd][rows]));
            mistakes.put(
                "part of a correction has 299",
                () -> solver.precondition(new double[rows], new double[rows - odd]));
            mistakes.put(
                "another pattern",
                () -> solver.update(Given.matrix(ranks, Sample.flow(30)), Reuse.REFRESH));
            mistakes.put(
                "degree of reuse",
                () -> solver.update(matrix, odd == 1 ? Reuse.KEEP : Reuse.REBUILD));
            mistakes.put("triplets, but", () -> matrix.withValues(new double[1]));
            mistakes.put(
                "outside a 3 x 3",
                () ->
                    SparseMatrix.fromTriplets(
                        ranks, 1, 3, new long[] {3L * odd}, new long[1], new double[1]));
            mistakes.put("colour", () -> ranks.split(-odd));
            mistakes.forEach(
                (message, mistake) ->
                    assertThatThrownBy(mistake::run)
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContaining(message));
            Given.solve(solver, matrix, GRID);
          }
        });
  }

  @Test
  void theKrylovMethodIsTheCallersChoice() {
    Sample flow = Sample.flow(30);
    SparseMatrix matrix = Given.matrix(Ranks.single(), flow);
    try (LinearSolver suited =
            LinearSolver.setUp(matrix, OPTIONS.withBiCgStab().withCycle(Cycle.V));
        LinearSolver unsuited =
            LinearSolver.setUp(
                matrix, OPTIONS.withMethod(Method.AGG).withCg().withFallback(false))) {
      assertThat(Given.solve(suited, matrix, flow).fallbacks()).isEmpty();
      assertThat(suited.toString()).contains("bicgstab");
      assertThat(unsuited.solve(flow.normal(2)))
          .extracting(Result::reason, Result::reasonName)
          .containsExactly(StopReason.STAGNATED, "nonsymmetric");
    }
  }

  @Test
  void threadsMayShareASolver() {
    SparseMatrix matrix = Given.matrix(Ranks.single(), GRID);
    try (LinearSolver solver = LinearSolver.setUp(matrix)) {
      double[] expected = Given.solve(solver, matrix, GRID).solution();
      assertThat(ThreadRanks.call(4, _ -> Given.solve(solver, matrix, GRID).solution()))
          .containsOnly(expected);
    }
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
  }
}
