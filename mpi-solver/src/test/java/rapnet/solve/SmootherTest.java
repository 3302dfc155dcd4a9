package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rapnet.config.Settings.SMOOTHER;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.Method;
import rapnet.app.gallery.Family;
import rapnet.config.Labels;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.SmootherKind;

/** The option that names a smoother. */
class SmootherTest {
  private static final Settings FORMULA =
      Settings.DEFAULTS.with(Settings.FALLBACK, false).with(Settings.MODEL, ModelChoice.NONE);

  @ParameterizedTest
  @EnumSource(names = "LEARNED", mode = EnumSource.Mode.EXCLUDE)
  void eachRunsByItsNameWithTheSameIterationsOnAnyRanks(SmootherKind kind) {
    Settings settings = FORMULA.withText(SMOOTHER, Labels.of(kind));
    for (Sample matrix : new Sample[] {Sample.hubs(3000), Sample.held(50, 1e3), Sample.flow(50)}) {
      SolveResult serial = Trial.of(1, settings).converge(matrix);
      assertThat(serial.setup().plan().smoothsWith(kind)).isTrue();
      assertThat(serial.iterations()).isLessThan(45);
      assertThat(Trial.of(4, settings).converge(matrix).iterations())
          .isEqualTo(serial.iterations());
    }
  }

  @Test
  void theApproximateInverseIsStrongerOnAFlowThanTwoJacobiSweeps() {
    Sample flow = NonsymmetricTest.generated(Family.RECIRCULATION, 20_000);
    assertThat(Trial.of(1, FORMULA.with(SMOOTHER, SmootherKind.SPAI)).converge(flow).iterations())
        .isLessThan(Trial.of(1, FORMULA).converge(flow).iterations());
  }

  @Test
  void blockJacobiInvertsASparseBlockThatSeveralRanksShare() {
    Sample chains = Sample.empty(5 * 601);
    for (int row = 0; row < chains.size(); row++) {
      chains.add(row, row, 1 + row % 7);
      if (row % 5 > 0) {
        chains.link(row - 1, row, 300).add(row, row - 1, 20);
      }
    }
    Settings alone =
        Settings.DEFAULTS
            .with(Settings.FALLBACK, false)
            .with(Settings.METHOD, Method.SA)
            .with(Settings.BLOCK_SIZE, 5)
            .with(Settings.LEVELS, 1)
            .with(SMOOTHER, SmootherKind.BLOCK_JACOBI);
    assertThat(Trial.of(4, alone).converge(chains).iterations()).isLessThanOrEqualTo(2);
  }

  @Test
  void theLearnedOneNeedsItsNetwork() {
    assertThatThrownBy(
            () -> Trial.of(1, FORMULA.with(SMOOTHER, SmootherKind.LEARNED)).solve(Sample.flow(20)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("needs the model standard");
  }
}
