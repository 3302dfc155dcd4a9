package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.amg.Sample;
import rapnet.backend.Precision;
import rapnet.krylov.Interruption;
import rapnet.krylov.Krylov;
import rapnet.krylov.StopReason;

/** Stop reasons, fallbacks and reproducibility. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SolverTest {
  private final Sample grid = Sample.held(14, 1);

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void autoSolvesWhatNeedsCare(int ranks) {
    Trial auto = Trial.of(ranks, new SolverOptions());
    assertThat(auto.converge(grid).setup().multigrid().precision()).isEqualTo(Precision.SINGLE);
    SolveResult jumps = auto.converge(Sample.held(18, 1e8));
    assertThat(jumps.setup().multigrid().precision()).isEqualTo(Precision.DOUBLE);
    assertThat(jumps.fallbacks()).isEmpty();
    assertThat(auto.converge(Sample.flow(14)).setup().plan().krylov()).isEqualTo(Krylov.GMRES);
    auto.converge(Sample.dirichlet(14));
    auto.converge(Sample.hubs(300));
  }

  @ParameterizedTest
  @CsvSource({"1, CG", "3, CG", "1, GMRES", "3, GMRES", "1, BICGSTAB", "1, NONE", "3, NONE"})
  void limitsEndASolve(int ranks, Krylov krylov) {
    Trial trial = Trial.of(ranks, new SolverOptions().krylov(krylov));
    SolveResult limited = trial.until(StopRule.of(1e-8, 3)).solve(grid);
    assertThat(limited.reason()).isEqualTo(StopReason.MAX_ITERATIONS);
    assertThat(limited.iterations()).isEqualTo(3);
    assertThat(limited.relativeResidual()).isLessThan(0.5);
    for (StopReason reason : List.of(StopReason.TIME_LIMIT, StopReason.INTERRUPTED)) {
      // One rank hears of it, once.
      AtomicInteger calls = new AtomicInteger();
      Interruption once =
          () -> calls.incrementAndGet() == 4 ? Optional.of(reason) : Optional.empty();
      assertThat(trial.until(new StopRule(1e-8, 0, 1000, once)).solve(grid).reason())
          .isEqualTo(reason);
    }
    double[] b = grid.normal(1);
    SolveResult absolute =
        trial.until(new StopRule(0, 1e-3, 1000, Interruption.NEVER)).solve(grid, b);
    assertThat(absolute.converged()).isTrue();
    assertThat(absolute.relativeResidual() * Sample.norm(b)).isBetween(1e-5, 1e-3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aFailingMethodIsNamedOrReplaced(int ranks) {
    Sample indefinite = Sample.held(4, 1);
    IntStream.range(0, 16).forEach(row -> indefinite.add(row, row, -1.7));
    Sample skew = Sample.empty(2).add(0, 0, 1).add(1, 1, 1).add(0, 1, 9).add(1, 0, -30);
    check(
        ranks,
        new SolverOptions().method(Method.JACOBI).krylov(Krylov.CG),
        indefinite,
        StopReason.INDEFINITE);
    check(
        ranks,
        new SolverOptions().method(Method.JACOBI).krylov(Krylov.CG),
        skew,
        StopReason.NONSYMMETRIC);
    check(
        ranks,
        new SolverOptions().krylov(Krylov.NONE).levels(3).overcorrection(20.0),
        grid,
        StopReason.DIVERGED);
  }

  @ParameterizedTest
  @CsvSource({"1, AGG, 21000", "3, AGG, 3000", "1, RAPNET, 1500"})
  void theBitsDependOnNeitherTheRunNorTheThreads(int ranks, Method method, int rows) {
    Sample graph = Sample.geometric(rows);
    List<double[]> solutions =
        Stream.of(1, 1, 3)
            .map(
                threads ->
                    new Trial(
                            ranks,
                            threads,
                            new SolverOptions().method(method),
                            StopRule.of(1e-8, 5))
                        .solve(graph)
                        .solutions()[0])
            .toList();
    assertThat(Sample.norm(solutions.getFirst())).isPositive();
    assertThat(solutions).allMatch(x -> Arrays.equals(x, solutions.getFirst()));
  }

  private static void check(int ranks, SolverOptions options, Sample matrix, StopReason reason) {
    SolveResult alone = Trial.of(ranks, options.fallback(false)).solve(matrix);
    assertThat(alone.reason()).isEqualTo(reason);
    assertThat(alone.fallbacks()).isEmpty();
    SolveResult rescued = Trial.of(ranks, options.fallback(true)).converge(matrix);
    assertThat(rescued.fallbacks().getFirst()).contains("stopped as " + reason.label());
  }
}
