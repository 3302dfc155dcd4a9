package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Method;
import rapnet.app.gallery.Family;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.precond.amg.Sample;

/** The sparse LU factor. */
class LuTest {
  private static final Settings LU =
      Settings.DEFAULTS.with(Settings.METHOD, Method.LU).with(Settings.FALLBACK, false);

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void itSolvesAtOnceWhateverTheGraph(int ranks) {
    Sample star = Sample.empty(3000);
    for (int row = 2; row < star.size(); row++) {
      star.link(row % 2, row, row).link(row - 1, row, 1);
    }
    List<Sample> matrices =
        List.of(
            Sample.empty(1).add(0, 0, -3),
            star,
            Sample.paths(500, 7),
            Sample.hubs(2000),
            Sample.dirichlet(30),
            Sample.held(30, 1).add(400, 400, -9),
            NonsymmetricTest.generated(Family.POISSON_3D, 8000),
            NonsymmetricTest.generated(Family.CAVITY, 4000),
            NonsymmetricTest.generated(Family.STREETS, 10_000));
    for (Sample matrix : matrices) {
      SolveResult result = Trial.of(ranks, LU).converge(matrix);
      assertThat(result.iterations()).isEqualTo(1);
      assertThat(result.relativeResidual()).isLessThan(1e-11);
    }
  }

  @Test
  void aFactorThatWouldFillInIsRefusedByNameAndPassedOverAsAFallback() {
    SplittableRandom random = new SplittableRandom(1);
    Sample expander = Sample.empty(60_000);
    for (int edge = 0; edge < 6 * expander.size(); edge++) {
      int row = edge % expander.size();
      expander.add(row, row, 1.01).add(row, random.nextInt(expander.size()), -1);
    }
    assertThatThrownBy(() -> Trial.of(2, LU).solve(expander))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("use the method auto");
    Settings diverging =
        Settings.DEFAULTS.with(Settings.METHOD, Method.AGG).with(Settings.OVERCORRECTION, 1e30);
    assertThat(Trial.of(2, diverging).converge(expander).fallbacks())
        .isNotEmpty()
        .noneMatch(change -> change.contains("moved to lu"));
  }
}
