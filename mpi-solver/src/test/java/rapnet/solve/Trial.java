package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.backend.Backend;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Gather;
import rapnet.comm.ThreadRanks;
import rapnet.config.Setting;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.krylov.StopReason;
import rapnet.platform.Platform;
import rapnet.precond.amg.Sample;
import rapnet.threads.Workers;

/** Solves a sample, and holds every reported residual against one computed outside the solver. */
record Trial(
    int ranks,
    int threads,
    Settings options,
    StopRule rule,
    Function<Workers, Backend> backend,
    KnownModes modes) {
  static final double TOLERANCE = 1e-8;

  Trial(int ranks, int threads, Settings options, StopRule rule) {
    this(ranks, threads, options, rule, CpuBackend::new, KnownModes.NONE);
  }

  static Trial of(int ranks, Settings options) {
    return new Trial(ranks, 1, options, StopRule.of(TOLERANCE, 1000));
  }

  <T> Trial with(Setting<T> setting, T value) {
    return new Trial(ranks, threads, options.with(setting, value), rule, backend, modes);
  }

  Trial until(StopRule other) {
    return new Trial(ranks, threads, options, other, backend, modes);
  }

  Trial on(Function<Workers, Backend> other) {
    return new Trial(ranks, threads, options, rule, other, modes);
  }

  /** The vectors are by owned row. */
  Trial nearNull(int blockSize, double[][] vectors) {
    return new Trial(
        ranks, threads, options, rule, backend, modes.withNearNull(blockSize, vectors));
  }

  /** Whether it may end without converging on a system that others solve. */
  boolean isWeak() {
    return options.get(METHOD) == Method.JACOBI
        || (options.get(KRYLOV) == Krylov.NONE && !options.get(FALLBACK));
  }

  /** Must converge, for a right-hand side in the matrix's range. */
  SolveResult converge(Sample matrix) {
    SolveResult result = solve(matrix);
    assertThat(result.reason()).isEqualTo(StopReason.CONVERGED);
    return result;
  }

  SolveResult solve(Sample matrix) {
    return solve(matrix, matrix.multiply(matrix.normal(1)));
  }

  SolveResult solve(Sample matrix, double[] b) {
    return solve(matrix, new double[][] {b}, null);
  }

  /** The result holds whole solutions. */
  SolveResult solve(Sample matrix, double[][] b, double[][] guesses) {
    return solve(matrix, b, guesses, _ -> 0);
  }

  /** For a solution so large that two ways to sum its residual differ by their rounding. */
  SolveResult solveNearRounding(Sample matrix, double[] b) {
    return solve(matrix, new double[][] {b}, null, x -> matrix.rounding(x) / Sample.norm(b));
  }

  private SolveResult solve(
      Sample matrix, double[][] b, double[][] guesses, ToDoubleFunction<double[]> allowance) {
    SolveResult result =
        ThreadRanks.call(ranks, comm -> onRank(matrix.on(comm), b, guesses)).getFirst();
    for (int column = 0; column < b.length; column++) {
      double residual = matrix.relativeResidual(b[column], result.solutions()[column]);
      double rounding = allowance.applyAsDouble(result.solutions()[column]);
      ColumnOutcome outcome = result.columns().get(column);
      assertThat(outcome.relativeResidual())
          .isCloseTo(residual, within(1e-14 + 1e-3 * residual + rounding));
      if (outcome.reason() == StopReason.CONVERGED && rule.absoluteTolerance() == 0) {
        assertThat(residual).isLessThan(rule.tolerance() + 1e-14);
      }
    }
    return result;
  }

  /** Every rank must refuse, with those words. */
  void refuse(Sample sample, double[] b, double[] guess, String message) {
    ThreadRanks.run(
        ranks,
        comm -> {
          DistributedMatrix matrix = sample.on(comm);
          assertThatThrownBy(() -> onRank(matrix, new double[][] {b}, new double[][] {guess}))
              .isInstanceOf(BadInputException.class)
              .hasMessageContaining(message);
        });
  }

  SolveResult onRank(DistributedMatrix matrix, double[][] b, double[][] guesses) {
    try (Workers workers = new Workers(threads)) {
      SolveResult mine =
          Solver.setUp(
                  new Platform(matrix.comm(), workers, backend.apply(workers)),
                  options,
                  matrix,
                  modes,
                  Purpose.ONE_MATRIX)
              .solve(share(matrix, b), guesses == null ? null : share(matrix, guesses), rule);
      double[][] whole =
          Arrays.stream(mine.solutions())
              .map(x -> Gather.everywhere(matrix.comm(), x))
              .toArray(double[][]::new);
      return new SolveResult(whole, mine.columns(), mine.setup(), mine.fallbacks());
    }
  }

  static double[][] share(DistributedMatrix matrix, double[][] columns) {
    return Arrays.stream(columns)
        .map(column -> Sample.share(matrix.rows(), column))
        .toArray(double[][]::new);
  }
}
