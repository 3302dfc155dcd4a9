package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.CYCLE;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.OVERCORRECTION;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Cycle;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.analysis.SmallWorld;
import rapnet.app.gallery.Family;
import rapnet.app.gallery.RightSides;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.config.Settings;
import rapnet.krylov.SinglePrecisionPass;
import rapnet.krylov.StopReason;
import rapnet.platform.Platform;
import rapnet.precond.amg.Sample;
import rapnet.threads.Workers;

/** What {@code auto} chooses, and when it changes its mind. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AutoTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void smallWorldsAndDominantDiagonalsGetNoHierarchy(int ranks) {
    for (Sample easy : List.of(expander(3000), shifted(Sample.grid(60, 1)), Sample.held(12, 1))) {
      SolveResult result = Trial.of(ranks, auto(1)).converge(easy);
      assertThat(result.setup().plan().method()).isEqualTo(Method.JACOBI);
      assertThat(result.fallbacks()).isEmpty();
    }
  }

  @Test
  void oneSolveOnLongNonsymmetricRowsTriesPlainAggregationAndLeavesItIfItIsSlow() {
    Sample graph = NonsymmetricTest.generated(Family.GEOMETRIC_3D, 20_000);
    assertThat(Trial.of(2, auto(1)).converge(graph).setup().plan().method()).isEqualTo(Method.AGG);
    assertThat(Trial.of(2, auto(3)).converge(graph).setup().plan().method())
        .isEqualTo(Method.RAPNET);
    Sample rough = NonsymmetricTest.generated(Family.GRAINS_2D, 20_000);
    for (int row = 8; row < rough.size(); row++) {
      for (int back = 2; back < 8; back++) {
        rough.add(row, row, 1e-6).add(row, row - back, -1e-6);
      }
    }
    SolveResult result = Trial.of(2, auto(1)).solve(rough);
    assertThat(result.fallbacks()).singleElement().asString().contains("agg", "moved to rapnet");
    assertThat(result.converged()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void meshesGetAHierarchyAtOnce(int ranks) {
    for (Sample mesh : List.of(Sample.held(60, 1), Sample.geometric(4000), Sample.flow(50))) {
      SolveResult result = Trial.of(ranks, auto(1)).converge(mesh);
      assertThat(result.setup().plan().method()).isEqualTo(Method.RAPNET);
      assertThat(result.fallbacks()).isEmpty();
    }
  }

  @Test
  void longRowsDoNotMakeASmallWorldOfAMesh() {
    assertThat(
            SmallWorld.holds(
                Family.SPECTRAL_2D.generate(new SingleProcess(), Workers.SERIAL, 53_000, 1)))
        .isFalse();
  }

  @Test
  void onlyAnOpenChoiceWithAWayBackIsTried() {
    for (Settings options :
        List.of(
            Settings.DEFAULTS,
            auto(1).with(FALLBACK, false),
            auto(1).with(CYCLE, Cycle.W),
            auto(1).with(KRYLOV, Krylov.NONE))) {
      assertThat(Trial.of(1, options).converge(Sample.held(12, 1)).setup().plan().method())
          .isEqualTo(Method.RAPNET);
    }
  }

  @Test
  void aCostlyFactorWaitsUntilEnoughSolvesRepayIt() {
    // Couplings of the diagonal's sign make it stiff, and three dimensions make its factor wide.
    int side = 22;
    Sample cube = Sample.empty(side * side * side);
    for (int row = 0; row < cube.size(); row++) {
      cube.add(row, row, 6);
      for (int stride = 1; stride < cube.size(); stride *= side) {
        if (row / stride % side > 0) {
          cube.add(row, row - stride, 1).add(row - stride, row, 1);
        }
      }
    }
    assertThat(Trial.of(1, auto(1)).converge(cube).setup().plan().method())
        .isEqualTo(Method.RAPNET);
    assertThat(Trial.of(1, auto(30)).converge(cube).setup().plan().method())
        .isEqualTo(Method.DIRECT);
  }

  @Test
  void aSlowTrialGivesWayEarlyAndAlikeOnAnyRanks() {
    Sample mesh = meshWithShortcuts();
    SolveResult serial = Trial.of(1, auto(1)).solve(mesh, mesh.normal(1));
    assertThat(serial.converged()).isTrue();
    SolveResult diagonal =
        Trial.of(1, Settings.DEFAULTS.with(METHOD, Method.JACOBI)).solve(mesh, mesh.normal(1));
    assertThat(serial.iterations()).isLessThan(diagonal.iterations() / 2);
    assertThat(serial.fallbacks())
        .singleElement()
        .asString()
        .startsWith("jacobi with cg proved too slow");
    SolveResult spread = Trial.of(3, auto(1)).solve(mesh, mesh.normal(1));
    assertThat(spread.fallbacks()).isEqualTo(serial.fallbacks());
    assertThat(spread.iterations()).isCloseTo(serial.iterations(), within(1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aPreconditionerThatIsAppliedAloneHasPassedItsTrial(int ranks) {
    ThreadRanks.run(
        ranks,
        comm -> {
          Function<Sample, Plan> applied =
              sample -> {
                try (Session session =
                    Session.open(
                        Platform.cpu(comm, Workers.SERIAL),
                        auto(30),
                        sample.on(comm),
                        KnownModes.NONE,
                        Purpose.PRECONDITIONER)) {
                  return session.linearSetup().plan();
                }
              };
          assertThat(applied.apply(expander(3000)).method()).isEqualTo(Method.JACOBI);
          Plan replaced = applied.apply(meshWithShortcuts());
          assertThat(replaced.method()).isEqualTo(Method.RAPNET);
          assertThat(replaced.multigrid().orElseThrow().cycle().shape()).isEqualTo(Cycle.V);
        });
  }

  @Test
  void aTrialSitsOutTheRestsOfCgInEveryColumn() {
    Sample hubs =
        Sample.gather(
            Family.named("temporal-ba").generate(new SingleProcess(), Workers.SERIAL, 50_000, 2));
    double[][] b =
        new RightSides(RightSides.Kind.RANDOM, 16)
            .generate(Workers.SERIAL, hubs.on(new SingleProcess()), 1);
    SolveResult result = Trial.of(1, auto(b.length)).solve(hubs, b, null);
    assertThat(result.converged()).isTrue();
    assertThat(result.setup().plan().method()).isEqualTo(Method.JACOBI);
  }

  @Test
  void aTrialLeavesTheHierarchyEnoughOfATightLimit() {
    SolveResult result =
        Trial.of(1, auto(1)).until(StopRule.of(1e-8, 30)).converge(Sample.held(14, 1));
    assertThat(result.setup().plan().method()).isEqualTo(Method.RAPNET);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aSystemThatAggregationCannotHelpMovesToAFactor(int ranks) {
    // Alternating signs and wild units hide a path's smooth vectors from the aggregates.
    int size = 3000;
    double[] unit = new Random(2).doubles(size, 0, 2).map(power -> Math.pow(10, power)).toArray();
    Sample path = Sample.empty(50_001);
    for (int row = 0; row < size; row++) {
      path.add(row, row, 2 * unit[row] * unit[row]);
      if (row > 0) {
        double coupling = unit[row] * unit[row - 1];
        path.add(row, row - 1, coupling).add(row - 1, row, coupling);
      }
    }
    // Rows that solve themselves take the system beyond the size of the Cholesky factor.
    IntStream.range(size, path.size()).forEach(row -> path.add(row, row, 1));
    Trial trial = Trial.of(ranks, auto(1)).until(StopRule.of(1e-6, 500));
    SolveResult result = trial.solve(path, path.normal(1));
    assertThat(result.converged()).isTrue();
    assertThat(result.setup().plan().method()).isEqualTo(Method.LU);
  }

  @Test
  void blocksGiveTheSameBitsSideBySideAndEachColumnStopsByItself() {
    Sample mesh = Sample.held(50, 1);
    double[][] b = IntStream.range(0, 35).mapToObj(mesh::normal).toArray(double[][]::new);
    double[][] guesses = new double[b.length][mesh.size()];
    guesses[3] =
        Trial.of(1, auto(1)).until(StopRule.of(1e-6, 100)).solve(mesh, b[3]).solutions()[0];
    StopRule rule = StopRule.of(Trial.TOLERANCE, 1000);
    SolveResult serial = new Trial(1, 1, auto(b.length), rule).solve(mesh, b, guesses);
    SolveResult threaded = new Trial(1, 2, auto(b.length), rule).solve(mesh, b, guesses);
    assertThat(serial.converged()).isTrue();
    assertThat(Arrays.deepEquals(threaded.solutions(), serial.solutions())).isTrue();
    assertThat(serial.columns().get(3).iterations()).isLessThan(serial.iterations() / 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void singlePrecisionPassesReachDoublePrecisionTolerances(int ranks) {
    Sample mesh = Sample.held(110, 1);
    Trial tight = Trial.of(ranks, auto(1)).until(StopRule.of(1e-12, 60));
    SolveResult result = tight.solve(mesh, mesh.normal(1));
    assertThat(
            SinglePrecisionPass.pays(
                Krylov.CG, 1, result.setup().preconditioner().levels().getFirst(), 1))
        .isTrue();
    assertThat(result.converged()).isTrue();
    assertThat(result.fallbacks()).isEmpty();
    SolveResult beyond =
        Trial.of(ranks, auto(1).with(FALLBACK, false)).until(StopRule.of(0, 1000)).solve(mesh);
    assertThat(beyond.reason()).isEqualTo(StopReason.STAGNATED);
    assertThat(beyond.relativeResidual()).isLessThan(1e-13);
  }

  @Test
  void anOvercorrectionOfOneIsNotTakenForUnset() {
    Settings options = Settings.DEFAULTS.with(METHOD, Method.AGG);
    assertThat(overcorrectionOf(options)).isGreaterThan(1);
    assertThat(overcorrectionOf(options.with(OVERCORRECTION, 1.0))).isEqualTo(1);
  }

  private static double overcorrectionOf(Settings settings) {
    return Planner.first(settings, Traits.scalar(false), false)
        .multigrid()
        .orElseThrow()
        .cycle()
        .overcorrection();
  }

  private static Settings auto(int rightSides) {
    return Settings.DEFAULTS.with(EXPECTED_SOLVES, rightSides);
  }

  /** Faint shortcuts make a small world of a mesh, and do not help Jacobi. */
  private static Sample meshWithShortcuts() {
    Sample mesh = Sample.held(70, 1);
    Random random = new Random(1);
    for (int row = 0; row < mesh.size(); row++) {
      mesh.link(row, (row + 1 + random.nextInt(mesh.size() - 1)) % mesh.size(), 1e-9);
    }
    return mesh;
  }

  private static Sample expander(int size) {
    Sample graph = Sample.empty(size);
    Random random = new Random(3);
    for (int edge = 0; edge < 4 * size; edge++) {
      graph.link(edge % size, (edge + 1 + random.nextInt(size - 1)) % size, 1);
    }
    return graph;
  }

  private static Sample shifted(Sample matrix) {
    IntStream.range(0, matrix.size()).forEach(row -> matrix.add(row, row, 0.5));
    return matrix;
  }
}
