package rapnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.precond.amg.Sample;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReuseTest {
  private static final Options OPTIONS = Options.defaults().withThreads(1);

  /** A multiple of the matrix has the same aggregates and transfers, so nothing may differ. */
  @ParameterizedTest
  @CsvSource({
    "1, AGG, 25000",
    "3, AGG, 6000",
    "3, SA, 3000",
    "2, SPSA, 3000",
    "3, RAPNET, 6000",
    "2, JACOBI, 300"
  })
  void refreshingAMultipleGivesTheRebuiltPreconditioner(int count, Method method, int rows) {
    Sample graph = Sample.geometric(rows).add(0, 0, 1);
    Sample multiple = Sample.geometric(rows).add(0, 0, 1).times(-3e7);
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix first = Given.matrix(ranks, graph);
          SparseMatrix second = first.withValues(Given.values(ranks, multiple));
          try (LinearSolver solver =
              LinearSolver.setUp(first, OPTIONS.withMethod(method).withFallback(false))) {
            assertThat(solver.update(second, Reuse.REFRESH)).isEqualTo(Reuse.REFRESH);
            double[] refreshed = Given.precondition(solver, second, graph.normal(3));
            Result result = Given.solve(solver, second, multiple);
            assertThat(result.stale()).isFalse();

            assertThat(solver.update(second, Reuse.REBUILD)).isEqualTo(Reuse.REBUILD);
            assertThat(Given.precondition(solver, second, graph.normal(3)))
                .containsExactly(refreshed, within(1e-6 * Sample.norm(refreshed)));
            assertThat(Given.solve(solver, second, multiple).iterations())
                .isCloseTo(result.iterations(), within(1));
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"1, true", "3, true", "1, false"})
  void aKeptPreconditionerGoesStaleAndARefreshCuresIt(int count, boolean solvesFirst) {
    Sample before = Sample.held(150, 1);
    Sample slightly = Sample.held(150, 1.1);
    Sample after = Sample.held(150, 20);
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, before);
          try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS)) {
            double[] applied = Given.precondition(solver, matrix, before.normal(1));
            if (solvesFirst) {
              assertThat(Given.solve(solver, matrix, before).stale()).isFalse();
            }
            solver.update(matrix.withValues(Given.values(ranks, slightly)), Reuse.KEEP);
            assertThat(Given.solve(solver, matrix, slightly).stale()).isFalse();

            solver.update(Given.matrix(ranks, after), Reuse.KEEP);
            Result kept = Given.solve(solver, matrix, after);
            assertThat(kept.stale()).isTrue();
            assertThat(Given.precondition(solver, matrix, before.normal(1))).isEqualTo(applied);

            solver.update(matrix.withValues(Given.values(ranks, after)), Reuse.REFRESH);
            Result refreshed = Given.solve(solver, matrix, after);
            assertThat(refreshed.stale()).isFalse();
            assertThat(2 * refreshed.iterations()).isLessThan(kept.iterations());
          }
        });
  }

  /** An implicit heat loop, whose step grows by that factor from far below the diffusion time. */
  @ParameterizedTest
  @CsvSource({"1, 3, 16", "3, 1.2, 40"})
  void aRefreshRebuildsBeforeALongerStepCostsIterations(int count, double growth, int steps) {
    Given.onRanks(
        count,
        ranks -> {
          List<Reuse> done = new ArrayList<>();
          try (LinearSolver solver = LinearSolver.setUp(Given.matrix(ranks, heat(0.01)), OPTIONS)) {
            for (int step = 1; step <= steps; step++) {
              Sample now = heat(0.01 * Math.pow(growth, step));
              SparseMatrix matrix = Given.matrix(ranks, now);
              done.add(solver.update(matrix, Reuse.REFRESH));
              try (LinearSolver fresh = LinearSolver.setUp(matrix, OPTIONS)) {
                assertThat(2 * Given.solve(solver, matrix, now).iterations())
                    .isLessThanOrEqualTo(3 * Given.solve(fresh, matrix, now).iterations());
              }
            }
          }
          assertThat(done).contains(Reuse.REFRESH, Reuse.REBUILD);
        });
  }

  @ParameterizedTest
  @CsvSource({"1.5, REFRESH", "1000, REBUILD"})
  void soItDoesWhenAJumpAppearsInAFewRows(double jump, Reuse done) {
    Ranks ranks = Ranks.single();
    try (LinearSolver solver = LinearSolver.setUp(Given.matrix(ranks, Sample.held(80, 1)))) {
      assertThat(solver.update(Given.matrix(ranks, Sample.held(80, jump)), Reuse.REFRESH))
          .isEqualTo(done);
    }
  }

  @Test
  void aShorterStepIsRefreshedAndTakesNoMoreIterations() {
    Ranks ranks = Ranks.single();
    SparseMatrix first = Given.matrix(ranks, heat(1000));
    try (LinearSolver solver = LinearSolver.setUp(first, OPTIONS)) {
      int before = Given.solve(solver, first, heat(1000)).iterations();
      for (double step : new double[] {30, 1, 0.2, 0.03}) {
        SparseMatrix matrix = Given.matrix(ranks, heat(step));
        assertThat(solver.update(matrix, Reuse.REFRESH)).isEqualTo(Reuse.REFRESH);
        assertThat(Given.solve(solver, matrix, heat(step)).iterations())
            .isLessThanOrEqualTo(before);
      }
    }
  }

  private static Sample heat(double step) {
    Sample matrix = Sample.held(70, 1).times(step);
    IntStream.range(0, matrix.size()).forEach(row -> matrix.add(row, row, 1));
    return matrix;
  }

  @Test
  void aKeptPreconditionerThatFailsIsBuiltAgainOnce() {
    Sample after = Sample.held(60, 1e5);
    SparseMatrix matrix = Given.matrix(Ranks.single(), Sample.held(60, 1));
    try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS.withKrylov(Krylov.NONE))) {
      solver.update(Given.matrix(matrix.ranks(), after), Reuse.KEEP);
      Result first = Given.solve(solver, matrix, after);
      assertThat(first.stale()).isTrue();
      assertThat(first.fallbacks()).singleElement().asString().contains("a new set-up");
      assertThat(Given.solve(solver, matrix, after).fallbacks()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"KEEP, KEEP", "REFRESH, REBUILD"})
  void aMatrixMayCeaseToBeSymmetric(Reuse asked, Reuse done) {
    Sample wind = Sample.held(40, 1);
    IntStream.range(40, wind.size())
        .forEach(row -> wind.add(row, row, 0.5).add(row, row - 40, -0.5));
    SparseMatrix matrix = Given.matrix(Ranks.single(), Sample.held(40, 1));
    try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS.withFallback(false))) {
      assertThat(solver.update(Given.matrix(matrix.ranks(), wind), asked)).isEqualTo(done);
      Given.solve(solver, matrix, wind);
      assertThat(solver.toString()).contains("gmres");
    }
  }

  @Test
  void aRefreshFindsThatTheMatrixHasBecomeSingular() {
    Sample floating = Sample.grid(40, 1);
    SparseMatrix matrix = Given.matrix(Ranks.single(), Sample.held(40, 1));
    try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS.withFallback(false))) {
      solver.update(Given.matrix(matrix.ranks(), floating), Reuse.REFRESH);
      assertThat(Arrays.stream(Given.solve(solver, matrix, floating).solution()).sum())
          .isCloseTo(0, within(1e-9));
      assertThat(solver.solve(floating.normal(2)).reason()).isEqualTo(StopReason.INCONSISTENT);
    }
  }

  @Test
  void aThousandStepsLeaveTheHeapFlat() {
    Sample grid = Sample.held(30, 1);
    SparseMatrix matrix = Given.matrix(Ranks.single(), grid);
    double[] b = grid.normal(1);
    long early = 0;
    try (LinearSolver solver = LinearSolver.setUp(matrix, OPTIONS.withTolerance(0.01))) {
      for (int step = 0; step < 1000; step++) {
        // A rebuild would drop whatever the other two had kept.
        solver.update(
            matrix, step < 100 ? Reuse.REBUILD : step % 2 == 0 ? Reuse.KEEP : Reuse.REFRESH);
        assertThat(solver.solve(b).converged()).isTrue();
        solver.precondition(b, new double[b.length]);
        early = step == 200 ? Footprint.now().heap() : early;
      }
      // One set-up alone takes over 100 kB.
      assertThat(Footprint.now().heap() - early).isLessThan(5_000_000);
    }
  }

  @Test
  void aRebuildTakesAnotherSize() {
    Sample larger = Sample.held(25, 1);
    Ranks ranks = Ranks.single();
    try (LinearSolver solver = LinearSolver.setUp(Given.matrix(ranks, Sample.held(10, 1)))) {
      SparseMatrix matrix = Given.matrix(ranks, larger);
      solver.update(matrix, Reuse.REBUILD);
      assertThat(Given.solve(solver, matrix, larger).solution()).hasSize(625);
    }
  }
}
