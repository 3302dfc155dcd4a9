package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.COARSE;
import static rapnet.config.Settings.CYCLE;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.OVERCORRECTION;
import static rapnet.config.Settings.SWEEPS;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.Cycle;
import rapnet.Method;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.precond.amg.CoarseSolve;
import rapnet.precond.amg.CycleSettings;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.SmootherKind;

/** What each named method runs, and which options it takes. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MethodsTest {
  @ParameterizedTest
  @EnumSource(names = {"SA", "SPSA"})
  void thePartitionLeavesTheIterations(Method method) {
    for (Sample matrix :
        List.of(Sample.geometric(2000), Sample.flow(40), Sample.dirichlet(40), Sample.hubs(1500))) {
      int serial = Trial.of(1, only(method)).converge(matrix).iterations();
      for (int ranks = 2; ranks <= 4; ranks++) {
        assertThat(Trial.of(ranks, only(method)).converge(matrix).iterations())
            .isCloseTo(serial, within(1));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SA", "SPSA"})
  void smoothedTransfersBeatPlainOnesInTheSameCycle(Method method) {
    Sample grid = Sample.held(60, 1);
    assertThat(Trial.of(1, only(method).with(LEVELS, 4)).converge(grid).iterations())
        .isLessThan(Trial.of(1, only(Method.AGG).with(LEVELS, 4)).converge(grid).iterations());
  }

  @ParameterizedTest
  @EnumSource(names = {"SA", "SPSA"})
  void cycleOptionsChooseThePapersSmoother(Method method) {
    assertThat(cycleOf(only(method)))
        .extracting(CycleSettings::shape, CycleSettings::smoother)
        .containsExactly(Cycle.V, SmootherKind.L1_JACOBI);
    assertThat(cycleOf(only(method).with(SWEEPS, 2)))
        .extracting(CycleSettings::shape, CycleSettings::smoother)
        .containsExactly(Cycle.V, SmootherKind.DAMPED_JACOBI);
  }

  @Test
  void jacobiRefusesTheOptionsOfACycle() {
    Map.of(
            "levels", only(Method.JACOBI).with(LEVELS, 2),
            "sweeps", only(Method.JACOBI).with(SWEEPS, 1),
            "cycle", only(Method.JACOBI).with(CYCLE, Cycle.V),
            "coarse", only(Method.JACOBI).with(COARSE, CoarseSolve.DIRECT),
            "overcorrection", only(Method.JACOBI).with(OVERCORRECTION, 1.5))
        .forEach(
            (name, options) ->
                assertThatThrownBy(() -> Trial.of(3, options).solve(Sample.held(4, 1)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageEndingWith("takes no option " + name));
  }

  private static CycleSettings cycleOf(Settings settings) {
    Plan plan = Planner.first(settings, Traits.scalar(true), false);
    assertThat(plan.method()).isEqualTo(settings.get(METHOD));
    return plan.multigrid().orElseThrow().cycle();
  }

  private static Settings only(Method method) {
    return Settings.DEFAULTS.with(METHOD, method).with(FALLBACK, false);
  }
}
