package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.CYCLE;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.OVERCORRECTION;
import static rapnet.config.Settings.PARTITION;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Cycle;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.comm.ThreadRanks;
import rapnet.config.Labels;
import rapnet.config.Partition;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.Solid;

@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ElasticityTest {
  private static final double[][] NONE = {};

  @ParameterizedTest
  @CsvSource({"2, 20, 80", "3, 6, 15"})
  void iterationsStayNearlyFlatUnderRefinement(int dimensions, int coarse, int fine) {
    int[] iterations =
        IntStream.of(coarse, fine)
            .mapToObj(side -> IntStream.range(0, dimensions).map(_ -> side).toArray())
            .mapToInt(cells -> withModes(Solid.box(cells).clamped()).iterations())
            .toArray();
    assertThat(iterations[1]).isLessThanOrEqualTo(iterations[0] + 4).isLessThan(20);
  }

  @Test
  void theModesSaveMostIterationsOnABeam() {
    Solid beam = Solid.box(40, 3, 3).clamped();
    int modes = withModes(beam).iterations();
    assertThat(solve(1, beam.matrix(), 3, NONE, Settings.DEFAULTS).iterations())
        .isGreaterThan(2 * modes);
    assertThat(
            Trial.of(1, Settings.DEFAULTS.with(METHOD, Method.SA))
                .converge(beam.matrix())
                .iterations())
        .isGreaterThan(4 * modes);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ranksThreadsAndCutsInsideNodesChangeNothing(boolean floats) {
    Solid plate = floats ? Solid.box(50, 50) : Solid.box(50, 50).clamped();
    Sample matrix = plate.matrix();
    double[][] modes = plate.modes();
    SolveResult alone = withModes(plate);
    assertThat(levels(alone)).hasSize(3);
    double[][] b = {matrix.multiply(matrix.normal(1))};
    for (Partition.Kind kind : List.of(Partition.Kind.ROWS, Partition.Kind.FILE)) {
      SolveResult spread =
          ThreadRanks.call(
                  3,
                  comm -> {
                    DistributedMatrix mine = matrix.on(comm);
                    // No node keeps its rows together.
                    int[] owners =
                        Arrays.stream(mine.rows().ownedIndices())
                            .mapToInt(row -> (int) (row % 3))
                            .toArray();
                    Settings options =
                        Settings.DEFAULTS.with(
                            PARTITION, new Partition(kind, Optional.empty(), Optional.of(owners)));
                    return new Trial(3, 2, options, StopRule.of(Trial.TOLERANCE, 100))
                        .nearNull(2, Trial.share(mine, modes))
                        .onRank(mine, b, null);
                  })
              .getFirst();
      assertThat(levels(spread)).isEqualTo(levels(alone));
      assertThat(spread.iterations()).isEqualTo(alone.iterations());
      assertThat(spread.relativeResidual())
          .isCloseTo(alone.relativeResidual(), within(0.01 * alone.relativeResidual()));
      assertThat(spread.setup().preconditioner().levels().getLast().layout().holders()).hasSize(1);
    }
  }

  @Test
  void floatingBodiesOfAnySizeAreSolvedWithoutBeingTold() {
    Solid bodies = Solid.box(8, 8, 8).beside(Solid.box(1, 1, 1)).beside(Solid.box(9, 2, 2));
    assertThat(solve(3, bodies.matrix(), 3, bodies.modes(), Settings.DEFAULTS).iterations())
        .isLessThan(20);
  }

  @Test
  void dirichletRowsMayKeepTheirColumnsOrBePenalties() {
    int usual = withModes(Solid.box(30, 30).clamped()).iterations();
    SolveResult byRows = withModes(Solid.box(30, 30).clampedByRows());
    assertThat(byRows.setup().plan().krylov()).isEqualTo(Krylov.GMRES);
    assertThat(byRows.iterations()).isLessThanOrEqualTo(usual + 3);
    Solid held = Solid.box(30, 30);
    IntStream.range(0, held.matrix().size())
        .filter(held::isOnFace)
        .forEach(row -> held.matrix().add(row, row, 1e6));
    assertThat(withModes(held).iterations()).isLessThanOrEqualTo(usual + 3);
  }

  @Test
  void rollersAndTinyAggregatesLeaveRowsEmpty() {
    Solid plate = Solid.box(25, 25).clamped();
    Sample matrix = plate.matrix();
    // With y fixed nearly everywhere, most aggregates have rank two.
    IntPredicate fixed = row -> row % 2 == 1 && plate.coordinates()[row - 1] < 20;
    matrix.rows().forEach(row -> row.keySet().removeIf(fixed::test));
    IntStream.range(0, matrix.size()).filter(fixed).forEach(row -> matrix.rows().get(row).clear());
    IntStream.range(0, matrix.size()).filter(fixed).forEach(row -> matrix.add(row, row, 1));
    assertThat(withModes(plate).iterations()).isLessThan(20);
    matrix.add(matrix.size() - 1, matrix.size() - 2, 0.01);
    assertThat(withModes(plate).iterations()).isLessThan(20);
  }

  @Test
  void unitsSignAndRedundantVectorsChangeNothing() {
    Solid plate = Solid.box(30, 30).clamped();
    SolveResult usual = withModes(plate);
    double[][] modes = plate.modes();
    double[] far = new double[modes[0].length];
    Arrays.setAll(far, row -> 1e200 * (modes[2][row] + 1e6 * modes[0][row]));
    double[][] others = {modes[0], modes[1], modes[0], far};
    SolveResult other = solve(1, plate.matrix().times(-0x1p40), 2, others, Settings.DEFAULTS);
    assertThat(levels(other)).isEqualTo(levels(usual));
    assertThat(other.iterations()).isEqualTo(usual.iterations());
  }

  @ParameterizedTest
  @EnumSource(names = {"V", "W", "K"})
  void everyCycleConvergesAlone(Cycle shape) {
    Solid plate = Solid.box(40, 40).clamped();
    SolveResult result =
        solve(
            1,
            plate.matrix(),
            2,
            plate.modes(),
            Settings.DEFAULTS.with(CYCLE, shape).with(KRYLOV, Krylov.NONE));
    assertThat(result.iterations()).isLessThan(60);
  }

  @Test
  void aSmallWorldDoesNotFillTheLevels() {
    Sample graph = Sample.hubs(6000);
    double[] ones = new double[graph.size()];
    Arrays.fill(ones, 1);
    SolveResult result = solve(1, graph, 1, new double[][] {ones}, Settings.DEFAULTS);
    assertThat(result.setup().preconditioner().operatorComplexity()).isLessThan(6);
  }

  @Test
  void theFallbackKeepsTheModes() {
    Solid plate = Solid.box(20, 20).clamped();
    Settings reckless = Settings.DEFAULTS.with(KRYLOV, Krylov.NONE).with(OVERCORRECTION, 5.0);
    SolveResult result = Trial.of(1, reckless).nearNull(2, plate.modes()).converge(plate.matrix());
    assertThat(result.fallbacks()).hasSize(1);
    assertThat(result.setup().plan().usesNodes()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(
      value = Method.class,
      names = {"AUTO", "SA", "RAPNET"},
      mode = EnumSource.Mode.EXCLUDE)
  void otherMethodsRefuseABlockSize(Method method) {
    Trial trial = Trial.of(1, Settings.DEFAULTS.with(METHOD, method)).nearNull(2, NONE);
    assertThatThrownBy(() -> trial.solve(Solid.box(2, 2).matrix()))
        .hasMessageContaining(Labels.of(method) + " takes no block size");
  }

  private static SolveResult withModes(Solid solid) {
    return solve(1, solid.matrix(), solid.dimensions(), solid.modes(), Settings.DEFAULTS);
  }

  /** Must converge with its first method, by a residual that is computed here. */
  private static SolveResult solve(
      int ranks, Sample matrix, int blockSize, double[][] vectors, Settings options) {
    double[][] b = {matrix.multiply(matrix.normal(1))};
    SolveResult result =
        ThreadRanks.call(
                ranks,
                comm -> {
                  DistributedMatrix mine = matrix.on(comm);
                  return Trial.of(ranks, options)
                      .nearNull(blockSize, Trial.share(mine, vectors))
                      .onRank(mine, b, null);
                })
            .getFirst();
    assertThat(result.fallbacks()).isEmpty();
    assertThat(result.setup().plan().usesNodes()).isTrue();
    assertThat(matrix.relativeResidual(b[0], result.solutions()[0])).isLessThan(Trial.TOLERANCE);
    return result;
  }

  private static List<List<Long>> levels(SolveResult result) {
    return result.setup().preconditioner().levels().stream()
        .map(stage -> List.of(stage.rows(), stage.entries()))
        .toList();
  }
}
