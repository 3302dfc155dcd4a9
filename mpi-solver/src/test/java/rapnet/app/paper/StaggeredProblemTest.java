package rapnet.app.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.SWEEPS;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.config.Settings;
import rapnet.krylov.StopReason;
import rapnet.platform.Platform;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

class StaggeredProblemTest {
  private static final Workers SERIAL = Workers.SERIAL;

  @ParameterizedTest
  @CsvSource({"10, NONE", "10, GMRES", "1e8, NONE", "1e8, GMRES"})
  void theRanksDoNotChangeTheIteration(double lambda, Krylov krylov) {
    ColumnOutcome alone = solve(1, 24, lambda, 3, krylov);
    ColumnOutcome spread = solve(3, 24, lambda, 3, krylov);
    assertThat(spread.iterations()).isCloseTo(alone.iterations(), within(1));
    assertThat(spread.history()[5]).isCloseTo(alone.history()[5], within(1e-6));
  }

  /** Only the walls then stand between the elimination and an exact solve. */
  @ParameterizedTest
  @CsvSource({"10", "1e8"})
  void exactBlocksNeedFewIterations(double lambda) {
    assertThat(solve(2, 12, lambda, 1, Krylov.GMRES).iterations()).isLessThan(20);
    assertThat(solve(2, 12, lambda, 1, Krylov.NONE).iterations()).isLessThan(30);
  }

  @Test
  void ranksMayOwnNothing() {
    assertThat(solve(5, 2, 10, 1, Krylov.GMRES).relativeResidual()).isLessThan(1e-6);
  }

  @Test
  void theGridIsAccurateToSecondOrder() {
    assertThat(error(16) / error(32)).isBetween(3.5, 4.5);
  }

  /** For u = sin(pi x) sin(pi y) and v = 0, with lambda = 3 and mu = 2; the error in u. */
  private static double error(int n) {
    int faces = n * (n - 1);
    double[] exact = new double[faces];
    double[] load = new double[2 * faces + n * n];
    for (int line = 0; line < n; line++) {
      for (int face = 1; face < n; face++) {
        double along = Math.PI * face / n;
        double across = Math.PI * (line + 0.5) / n;
        int u = line * (n - 1) + face - 1;
        exact[u] = Math.sin(along) * Math.sin(across);
        load[u] = (2 * 2 + 5) * Math.PI * Math.PI * exact[u];
        load[faces + (face - 1) * n + line] =
            -5 * Math.PI * Math.PI * Math.cos(along) * Math.cos(across);
      }
    }
    double[] x =
        StaggeredProblem.setUp(
                Platform.cpu(new SingleProcess(), SERIAL), n, 3, 2, Settings.DEFAULTS, 1)
            .solver()
            .solve(new double[][] {load}, null, StopRule.of(1e-10, 200))
            .solutions()[0];
    double worst = 0;
    for (int u = 0; u < faces; u++) {
      worst = Math.max(worst, Math.abs(x[u] - exact[u]));
    }
    return worst;
  }

  private static ColumnOutcome solve(int ranks, int n, double lambda, int levels, Krylov krylov) {
    Settings options =
        Settings.DEFAULTS.with(METHOD, Method.AGG).with(LEVELS, levels).with(SWEEPS, 1);
    ColumnOutcome outcome =
        ThreadRanks.call(
                ranks,
                comm ->
                    StaggeredProblem.setUp(Platform.cpu(comm, SERIAL), n, lambda, 1, options, 1)
                        .solve(krylov, 2, StopRule.of(1e-6, 500)))
            .getFirst();
    assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
    return outcome;
  }
}
