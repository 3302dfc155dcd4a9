package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.amg.CoarseSolve;
import rapnet.amg.CycleShape;
import rapnet.amg.Sample;
import rapnet.amg.Smoother;
import rapnet.fault.BadInputException;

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
    assertThat(Trial.of(1, only(method).levels(4)).converge(grid).iterations())
        .isLessThan(Trial.of(1, only(Method.AGG).levels(4)).converge(grid).iterations());
  }

  @ParameterizedTest
  @EnumSource(names = {"SA", "SPSA"})
  void cycleOptionsChooseThePapersSmoother(Method method) {
    assertThat(Planner.first(only(method), true))
        .extracting(Plan::method, Plan::shape, Plan::smoother)
        .containsExactly(method, CycleShape.V, Smoother.L1_JACOBI);
    assertThat(Planner.first(only(method).sweeps(2), true))
        .extracting(Plan::method, Plan::shape, Plan::smoother)
        .containsExactly(method, CycleShape.V, Smoother.DAMPED_JACOBI);
  }

  @Test
  void jacobiRefusesTheOptionsOfACycle() {
    Map.of(
            "levels", only(Method.JACOBI).levels(2),
            "sweeps", only(Method.JACOBI).sweeps(1),
            "cycle", only(Method.JACOBI).cycle(CycleShape.V),
            "coarse", only(Method.JACOBI).coarse(CoarseSolve.DIRECT),
            "overcorrection", only(Method.JACOBI).overcorrection(1.5))
        .forEach(
            (name, options) ->
                assertThatThrownBy(() -> Trial.of(3, options).solve(Sample.held(4, 1)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageEndingWith("takes no option " + name));
  }

  private static SolverOptions only(Method method) {
    return new SolverOptions().method(method).fallback(false);
  }
}
