package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.PROJECT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.krylov.StopReason;
import rapnet.precond.amg.Sample;

/**
 * The same hard systems for every method, with and without fallbacks, on one rank and on three, of
 * which one owns no rows. {@link Trial} holds every outcome against a residual of its own.
 */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BatteryTest {

  // Enough rows for a coarse level.
  private static final int SMALL = 12;
  // Beyond the trial of the diagonal on few rows.
  private static final int MIDDLING = 45;
  // Beyond a factor, Krylov methods in double precision, and the square root of 2^31.
  private static final int LARGE = 226;

  private static final List<String> METHODS =
      List.of("auto", "rapnet", "agg", "sa", "spsa", "jacobi", "direct");
  private static final List<String> OTHER_ITERATIONS =
      List.of(
          "agg gmres",
          "agg bicgstab",
          "agg none",
          "jacobi gmres",
          "jacobi bicgstab",
          "rapnet gmres");

  /** Each setting is a trial and the side of its grids. */
  static Stream<Arguments> settings() {
    List<Arguments> all = new ArrayList<>();
    for (int ranks : new int[] {1, 3}) {
      for (int side : List.of(SMALL, MIDDLING)) {
        for (String name : METHODS) {
          all.add(setting(name, true, ranks, side));
          all.add(setting(name, false, ranks, side));
        }
        OTHER_ITERATIONS.forEach(name -> all.add(setting(name, false, ranks, side)));
      }
      all.add(setting("auto", true, ranks, LARGE));
      all.add(setting(ranks == 1 ? "sa" : "agg", false, ranks, LARGE));
    }
    return all.stream();
  }

  /** The others name another Krylov method, or refuse a matrix that CG does not suit. */
  static Stream<Arguments> settingsThatCanTryCg() {
    return settings()
        .filter(
            setting -> {
              Trial trial = (Trial) ((Named<?>) setting.get()[0]).getPayload();
              return trial.options().get(KRYLOV) == Krylov.AUTO && takes(trial, false);
            });
  }

  @ParameterizedTest
  @MethodSource("settings")
  void everyKindOfMatrixIsSolved(Trial trial, int side) {
    for (HardCase kind : HardCase.values()) {
      Sample matrix = kind.matrix(side);
      if (HardCase.DEGENERATE.contains(kind)) {
        assertThat(trial.solve(matrix).reason()).as("%s", kind).isEqualTo(StopReason.CONVERGED);
      } else if (takes(trial, kind.semidefinite)) {
        assertSolved(trial, trial.solve(matrix), kind);
      } else {
        assertThatThrownBy(() -> trial.solve(matrix))
            .isInstanceOf(BadInputException.class)
            .hasMessageStartingWith("the method direct takes only");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void singularSystemsGetZeroMeanOnEachPart(Trial trial, int side) {
    int size = side * side + 3;
    double[] x = trial.converge(Sample.paths(size, 5)).solutions()[0];
    int[] node = Sample.shuffled(size);
    for (int first = 0; first < size; first += 5) {
      assertThat(
              Arrays.stream(node, first, Math.min(size, first + 5))
                  .mapToDouble(row -> x[row])
                  .sum())
          .isCloseTo(0, within(1e-12));
    }
    assertThat(Arrays.stream(trial.converge(Sample.geometric(150)).solutions()[0]).sum())
        .isCloseTo(0, within(1e-11));
    double[] whole = trial.solve(HardCase.LONE_ZEROS.matrix(side)).solutions()[0];
    assertThat(Arrays.stream(whole).average().orElseThrow()).isCloseTo(0, within(1e-13));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void anInconsistentPartIsMeasuredAndOnlyToleratedBelowTheTolerance(Trial trial, int side) {
    Sample grid = Sample.grid(side, 1);
    double[] b = grid.multiply(grid.normal(1));
    for (double part : new double[] {1e-3, 0.9 * Trial.TOLERANCE}) {
      double shift = part * Sample.norm(b) / side;
      SolveResult result =
          trial.solve(grid, Arrays.stream(b).map(value -> value + shift).toArray());
      if (part > Trial.TOLERANCE) {
        assertThat(result.reason()).isEqualTo(StopReason.INCONSISTENT);
        assertThat(result.iterations()).isZero();
      } else if (side == SMALL || !ranOut(trial, result)) {
        assertThat(result.reason()).isEqualTo(StopReason.CONVERGED);
        assertThat(result.iterations()).isPositive();
      }
      assertThat(result.inconsistency()).isCloseTo(part, within(1e-3 * part));
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void anyInconsistentSystemSaysSoAndItsProjectionIsSolved(Trial trial, int side) {
    for (HardCase kind : HardCase.SINGULAR) {
      if (!takes(trial, kind.semidefinite)) {
        continue;
      }
      Sample matrix = kind.matrix(side);
      double[] b = matrix.normal(2);
      SolveResult plain = trial.solveNearRounding(matrix, b);
      assertThat(plain.reason()).as("%s", kind).isEqualTo(StopReason.INCONSISTENT);

      SolveResult projected = trial.with(PROJECT, true).solve(matrix, b);
      double part = projected.inconsistency();
      // What lies on isolated vertices is enough to refuse, before the other parts are searched.
      assertThat(plain.inconsistency() / part)
          .as("%s", kind)
          .isBetween(kind == HardCase.NORMALISED ? 1e-3 : 1 - 1e-6, 1 + 1e-6);
      if (!ranOut(trial, projected)) {
        assertThat(projected.reason()).as("%s", kind).isEqualTo(StopReason.INCONSISTENT);
        // The least residual is the one that is orthogonal to the range, and is the part reported.
        double[] residual = matrix.residual(b, projected.solutions()[0]);
        assertThat(Sample.norm(HardMatrices.transposed(matrix).multiply(residual)))
            .as("%s", kind)
            .isLessThan(20 * Trial.TOLERANCE * Sample.norm(b));
        assertThat(Sample.norm(residual) / Sample.norm(b)).isCloseTo(part, within(1e-6 * part));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void besidePenaltyRowsTheOthersMeetTheToleranceAlone(Trial trial, int side) {
    Sample mixed = HardMatrices.penalised(Sample.grid(side, 1), side, 1e12);
    IntStream.range(0, side).forEach(row -> mixed.add(row, row, 1e20));
    for (Sample matrix :
        List.of(
            HardMatrices.penalised(Sample.grid(side, 1), side, 1e30),
            mixed,
            HardMatrices.penalisedByMass(side, 1e10))) {
      holdToTheOtherRows(trial, matrix, side);
    }
    if (takes(trial, false)) {
      holdToTheOtherRows(
          trial, HardMatrices.identityRows(Sample.flow(side).times(1e-12), side, true), side);
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void jumpsConvergeOrNameTheAccuracyThatIsPossible(Trial trial, int side) {
    Sample matrix = Sample.held(side, 1e8);
    double[] b = new double[matrix.size()];
    Arrays.fill(b, 1);
    SolveResult result = trial.solveNearRounding(matrix, b);
    OptionalDouble attainable = result.columns().getFirst().attainable();
    if (attainable.isPresent() || !trial.isWeak()) {
      double bound = matrix.rounding(result.solutions()[0]) / Sample.norm(b);
      assertThat(result.reason()).isEqualTo(StopReason.STAGNATED);
      assertThat(attainable.orElseThrow()).isBetween(bound / 4, bound);
      assertThat(result.relativeResidual()).isLessThan(2 * bound);
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void signAndScaleLeaveTheIterations(Trial trial, int side) {
    Trial loose = trial.until(StopRule.of(1e-4, 1000));
    Sample graph = Sample.geometric(side * side);
    int plain = loose.converge(graph).iterations();
    for (double factor : new double[] {-1, 1e20, -1e-20, 1e100}) {
      assertThat(loose.converge(Sample.geometric(side * side).times(factor)).iterations())
          .as("times %g", factor)
          .isEqualTo(plain);
    }
    double[] small =
        Arrays.stream(graph.multiply(graph.normal(1))).map(value -> 1e-20 * value).toArray();
    assertThat(loose.solve(graph, small).iterations()).isEqualTo(plain);
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aZeroRightSideOrAnExactGuessTakesNoIterations(Trial trial, int side) {
    Sample held = Sample.held(side, 1);
    for (Sample grid : List.of(held, HardMatrices.penalised(Sample.grid(side, 1), side, 1e30))) {
      double[] x = grid.normal(1);
      SolveResult result =
          trial.solve(
              grid, new double[][] {new double[x.length], grid.multiply(x)}, new double[][] {x, x});
      assertThat(result.converged()).isTrue();
      assertThat(result.iterations()).isZero();
      assertThat(Sample.norm(result.solutions()[0])).isZero();
      assertThat(result.solutions()[1])
          .containsExactly(grid.normal(1), within(grid.equals(held) ? 0 : 1e-15));
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void everyColumnOfManyIsSolved(Trial trial, int side) {
    Sample grid = Sample.grid(side, 1);
    // A block and a few single ones. They differ vastly in scale, and the first is zero.
    double[][] b =
        IntStream.range(0, 20)
            .mapToObj(
                column ->
                    Arrays.stream(grid.multiply(grid.normal(column)))
                        .map(value -> value * Math.pow(column, 20))
                        .toArray())
            .toArray(double[][]::new);
    Trial loose = trial.until(StopRule.of(1e-4, 1000));
    for (int columns : new int[] {3, b.length}) {
      assertThat(loose.solve(grid, Arrays.copyOf(b, columns), null).columns())
          .hasSize(columns)
          .allMatch(outcome -> outcome.reason() == StopReason.CONVERGED);
    }
  }

  @ParameterizedTest
  @MethodSource("settingsThatCanTryCg")
  void cgOnAMatrixThatItDoesNotSuitNamesWhy(Trial open, int side) {
    Trial trial = open.with(KRYLOV, Krylov.CG);
    Sample indefinite = HardMatrices.shifted(Sample.held(side, 1), -8.0 / (side * side));
    assertNamed(trial, trial.solve(indefinite, indefinite.normal(1)), StopReason.INDEFINITE);
    Sample skew = Sample.held(side, 1);
    IntStream.range(1, skew.size()).forEach(row -> skew.add(row, row, 20).add(row, row - 1, -20));
    assertNamed(trial, trial.solve(skew, skew.normal(1)), StopReason.NONSYMMETRIC);
  }

  @ParameterizedTest
  @MethodSource("settings")
  void refusalsNameTheRowOnEveryRank(Trial trial, int side) {
    Sample grid = Sample.held(side, 1);
    double[] b = grid.normal(1);
    double[] broken = b.clone();
    broken[130] = Double.POSITIVE_INFINITY;
    trial.refuse(
        Sample.held(side, 1).add(100, 101, Double.NaN), b, b, "row 101 of the matrix holds NaN");
    trial.refuse(
        Sample.held(side, 1).add(100, 100, -grid.get(100, 100)),
        b,
        b,
        "row 101 of the matrix has a zero");
    trial.refuse(grid, broken, b, "row 131 of the right-hand side");
    trial.refuse(HardMatrices.penalised(grid, side, 1e30), b, broken, "row 131 of the guess");
    Sample withALoop = Sample.empty(3).add(0, 1, 1).add(1, 2, 1).add(2, 0, 1).add(2, 2, 1);
    trial.refuse(withALoop, b, b, "--laplacian");
  }

  @ParameterizedTest
  @MethodSource("settings")
  void theSameRunGivesTheSameBits(Trial trial, int side) {
    Sample graph = Sample.geometric(side * side);
    double[] first = trial.solve(graph).solutions()[0];
    assertThat(Sample.norm(first)).isPositive();
    assertThat(trial.solve(graph).solutions()[0]).isEqualTo(first);
  }

  /** Loads, fixed values and both at once, from zero and as a block with guesses. */
  private static void holdToTheOtherRows(Trial trial, Sample matrix, int side) {
    int[] boundary = HardMatrices.boundary(side);
    double[] values = new double[matrix.size()];
    Arrays.stream(boundary).forEach(row -> values[row] = 2 + Math.sin(row));
    double[] pull = matrix.multiply(values);
    double[][] b = new double[6][];
    for (int column = 0; column < b.length; column++) {
      double load = column % 3 == 1 ? 0 : matrix.get(side + 1, side + 1);
      b[column] = Arrays.stream(matrix.normal(column)).map(value -> load * value).toArray();
      for (int row : boundary) {
        b[column][row] = column % 3 == 2 ? 0 : pull[row];
      }
    }
    double[][] guesses =
        IntStream.range(0, b.length).mapToObj(matrix::normal).toArray(double[][]::new);
    for (SolveResult result : List.of(trial.solve(matrix, b[0]), trial.solve(matrix, b, guesses))) {
      assertSolved(trial, result, "penalties");
      for (int column = 0; result.converged() && column < result.columns().size(); column++) {
        double[] x = result.solutions()[column];
        assertThat(normElsewhere(boundary, matrix.residual(b[column], x)))
            .isLessThan(
                Trial.TOLERANCE * normElsewhere(boundary, column % 3 == 1 ? pull : b[column]));
        for (int row : boundary) {
          assertThat(x[row]).isCloseTo(column % 3 == 2 ? 0 : values[row], within(1e-6));
        }
      }
    }
  }

  private static double normElsewhere(int[] rows, double[] vector) {
    double[] rest = vector.clone();
    Arrays.stream(rows).forEach(row -> rest[row] = 0);
    return Sample.norm(rest);
  }

  private static void assertSolved(Trial trial, SolveResult result, Object what) {
    if (!ranOut(trial, result)) {
      assertThat(result.reason()).as("%s", what).isEqualTo(StopReason.CONVERGED);
    }
  }

  private static void assertNamed(Trial trial, SolveResult result, StopReason reason) {
    if (result.converged() && result.fallbacks().isEmpty()) {
      // A good cycle can carry CG all the same, but the diagonal cannot.
      assertThat(trial.isWeak()).isFalse();
    } else if (trial.options().get(FALLBACK)) {
      assertThat(result.fallbacks().getFirst()).contains("stopped as " + reason.label());
      assertSolved(trial, result, reason);
    } else {
      assertThat(result.reason()).isEqualTo(reason);
    }
  }

  /** Whether a method that is no match for the system has truly met its limit. */
  private static boolean ranOut(Trial trial, SolveResult result) {
    return trial.isWeak()
        && result.reason() == StopReason.MAX_ITERATIONS
        && result.iterations() == trial.rule().maxIterations();
  }

  private static boolean takes(Trial trial, boolean semidefinite) {
    return semidefinite || trial.options().get(METHOD) != Method.DIRECT;
  }

  private static Arguments setting(String name, boolean fallback, int ranks, int side) {
    String[] words = name.toUpperCase(Locale.ROOT).split(" ", -1);
    Settings options =
        Settings.DEFAULTS
            .with(METHOD, Method.valueOf(words[0]))
            .with(KRYLOV, words.length == 1 ? Krylov.AUTO : Krylov.valueOf(words[1]))
            .with(FALLBACK, fallback)
            .with(EXPECTED_SOLVES, 1);
    return Arguments.of(
        Named.of(name + (fallback ? "" : " alone") + " on " + ranks, Trial.of(ranks, options)),
        side);
  }
}
