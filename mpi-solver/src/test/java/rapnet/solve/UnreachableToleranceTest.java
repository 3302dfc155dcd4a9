package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Krylov;
import rapnet.config.Settings;
import rapnet.krylov.StopReason;
import rapnet.precond.amg.Sample;

/** Asked for more than double precision gives, a solve returns what it can, and says why. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UnreachableToleranceTest {
  @ParameterizedTest
  @CsvSource({"1, CG, 0", "3, CG, 1e-18", "1, GMRES, 0", "3, GMRES, 1e-18", "1, NONE, 0"})
  void aDefiniteSystemStagnates(int ranks, Krylov krylov, double tolerance) {
    Sample grid = Sample.held(14, 1);
    SolveResult result =
        Trial.of(ranks, Settings.DEFAULTS.with(KRYLOV, krylov).with(FALLBACK, false))
            .until(StopRule.of(tolerance, 2000))
            .solve(grid);
    assertThat(result.reason()).isEqualTo(StopReason.STAGNATED);
    assertThat(result.relativeResidual()).isLessThan(1e-13);
  }

  @ParameterizedTest
  @CsvSource({"1, CG, 0", "3, CG, 1e-18", "1, GMRES, 0"})
  void roundingIsNoInconsistency(int ranks, Krylov krylov, double tolerance) {
    SolveResult result =
        Trial.of(ranks, Settings.DEFAULTS.with(KRYLOV, krylov))
            .until(StopRule.of(tolerance, 60))
            .solve(Sample.geometric(300));
    assertThat(result.reason()).isIn(StopReason.STAGNATED, StopReason.MAX_ITERATIONS);
    assertThat(result.relativeResidual()).isLessThan(1e-13);
  }
}
