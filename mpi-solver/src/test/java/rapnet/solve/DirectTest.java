package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.OVERCORRECTION;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.precond.amg.Sample;

/** The Cholesky factor, and when {@code auto} turns to it. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DirectTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aFactorSolvesAtOnce(int ranks) {
    // CG cannot estimate a residual below 1e-8 of the one before, and may take a second step.
    for (Sample matrix :
        List.of(
            Sample.held(23, 1),
            Sample.held(9, 1).times(-1e100),
            Sample.geometric(700),
            Sample.hubs(301),
            Sample.paths(153, 5),
            truss(13, false))) {
      assertThat(Trial.of(ranks, direct()).converge(matrix).iterations()).isBetween(1, 2);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void autoFactorsASmallStructureForEveryColumn(int ranks) {
    Sample truss = truss(30, true);
    double[][] b = IntStream.range(0, 19).mapToObj(truss::normal).toArray(double[][]::new);
    SolveResult result = Trial.of(ranks, auto(b.length)).solve(truss, b, null);
    assertThat(result.setup().plan().method()).isEqualTo(Method.DIRECT);
    assertThat(result.converged()).isTrue();
    assertThat(result.iterations()).isBetween(1, 2);
  }

  @Test
  void aScatteredNumberingIsBroughtIntoABand() {
    // In this order the factor would be nearly dense, and beyond its limits.
    Sample paths = Sample.paths(20_000, 10_000);
    assertThat(Trial.of(2, direct()).converge(paths).iterations()).isBetween(1, 2);
  }

  @Test
  void autoPassesOverAFactorThatWouldCostMoreThanCycles() {
    Sample wide = truss(30, true);
    Random random = new Random(1);
    for (int row = 0; row < wide.size(); row++) {
      wide.link(row, (row + 1 + random.nextInt(wide.size() - 1)) % wide.size(), 0.1);
    }
    assertThat(Trial.of(1, auto(1)).converge(wide).setup().plan().method())
        .isNotEqualTo(Method.DIRECT);
    assertThat(Trial.of(1, auto(64)).converge(wide).setup().plan().method())
        .isEqualTo(Method.DIRECT);
  }

  @Test
  void aFailedHierarchyFallsBackOnAFactor() {
    Settings diverging =
        Settings.DEFAULTS
            .with(METHOD, Method.RAPNET)
            .with(KRYLOV, Krylov.CG)
            .with(OVERCORRECTION, 1e30);
    SolveResult result = Trial.of(3, diverging).converge(Sample.held(40, 1));
    assertThat(result.fallbacks()).singleElement().asString().endsWith("moved to direct with cg");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void whatHasNoFactorIsRefusedByNameAndLeftToOthersByAuto(int ranks) {
    Sample indefinite = truss(6, true).add(20, 20, -50);
    for (Sample matrix : List.of(indefinite, Sample.flow(10))) {
      assertThatThrownBy(() -> Trial.of(ranks, direct()).solve(matrix))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("use the method auto");
      assertThat(Trial.of(ranks, auto(1)).converge(matrix).setup().plan().method())
          .isNotEqualTo(Method.DIRECT);
    }
  }

  private static Settings direct() {
    return Settings.DEFAULTS.with(METHOD, Method.DIRECT).with(FALLBACK, false);
  }

  private static Settings auto(int rightSides) {
    return Settings.DEFAULTS.with(EXPECTED_SOLVES, rightSides);
  }

  /** Bars between the jittered points of a square. Unless it is held, it can shift and turn. */
  private static Sample truss(int side, boolean held) {
    Sample truss = Sample.empty(2 * side * side);
    double[] jitter = new Random(side).doubles(truss.size(), -0.3, 0.3).toArray();
    for (int node = 0; node < side * side; node++) {
      for (int[] step : new int[][] {{1, 0}, {0, 1}, {1, 1}}) {
        int other = node + step[0] + side * step[1];
        if (node % side + step[0] < side && other < side * side) {
          double x = step[0] + jitter[2 * other] - jitter[2 * node];
          double y = step[1] + jitter[2 * other + 1] - jitter[2 * node + 1];
          int[] rows = {2 * node, 2 * node + 1, 2 * other, 2 * other + 1};
          double[] stretch = {x, y, -x, -y};
          for (int entry = 0; entry < 16; entry++) {
            truss.add(rows[entry / 4], rows[entry % 4], stretch[entry / 4] * stretch[entry % 4]);
          }
        }
      }
    }
    IntStream.range(0, held ? 2 * side : 0).forEach(row -> truss.add(row, row, 1));
    return truss;
  }
}
