package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.COARSE;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.app.info.Warnings;
import rapnet.backend.Precision;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Gather;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.krylov.StopReason;
import rapnet.model.Models;
import rapnet.precond.amg.Aggregation;
import rapnet.precond.amg.CoarseSolve;
import rapnet.precond.amg.Coarsening;
import rapnet.precond.amg.Sample;
import rapnet.threads.Workers;

/** The hard cases that concern what is built or chosen, and so need no run for every method. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HardSetUpTest {
  // Its square is beyond a factor, Krylov methods in double precision, and the square root of 2^31.
  private static final int LARGE = 226;

  @ParameterizedTest
  @CsvSource({"1, AGG", "3, SA", "1, SPSA", "3, RAPNET"})
  void fixedRowsStayOffTheCoarseGridsAndCostNoIterations(int ranks, Method method) {
    Trial trial = Trial.of(ranks, Settings.DEFAULTS.with(METHOD, method).with(FALLBACK, false));
    if (method == Method.RAPNET) {
      // Columns that are kept break the symmetry, and both systems must get the same model.
      trial = trial.with(MODEL, ModelChoice.named(Models.GENERAL));
    }
    int side = 24;
    SolveResult plain =
        trial.converge(HardMatrices.identityRows(Sample.grid(side, 1), side, false));
    for (Sample matrix :
        List.of(
            HardMatrices.identityRows(Sample.grid(side, 1), side, true),
            HardMatrices.penalised(Sample.grid(side, 1), side, 1e30))) {
      assertThat(trial.converge(matrix).iterations()).isLessThan(2 * plain.iterations());
      ThreadRanks.run(
          ranks,
          comm -> {
            long[] aggregate =
                Gather.everywhere(
                    comm,
                    Aggregation.of(Workers.SERIAL, matrix.level(comm), 0, Coarsening.PLAIN)
                        .ofRow());
            assertThat(
                    IntStream.range(0, aggregate.length)
                        .filter(row -> aggregate[row] < 0)
                        .toArray())
                .isEqualTo(HardMatrices.boundary(side));
          });
    }
  }

  @ParameterizedTest
  @CsvSource({"1, DIAGONAL", "3, MOSTLY_DECOUPLED", "1, MANY_PARTS"})
  void stalledCoarseningGetsNoLargeInverse(int ranks, HardCase kind) {
    Setup built = Trial.of(ranks, Settings.DEFAULTS).converge(kind.matrix(70)).setup();
    boolean inverts = built.describeCycle().orElseThrow().contains("coarse solve direct");
    assertThat(inverts).isEqualTo(built.preconditioner().levels().getLast().rows() <= 400);
  }

  @ParameterizedTest
  @CsvSource({"COMPLETE", "DIAGONAL"})
  void whatOneStepSolvesTakesFewInSinglePrecisionToo(HardCase kind) {
    SolveResult result = Trial.of(1, auto()).converge(kind.matrix(170));
    assertThat(result.setup().preconditioner().precision()).isEqualTo(Precision.SINGLE);
    assertThat(result.iterations()).isLessThan(4);
  }

  @Test
  void aLargeSystemNeitherOverflowsNorClaimsWhatRoundingCouldUndo() {
    // The solver's own residual can fall just below 1e-8 here, where another sum of it does not.
    Sample jumps = Sample.held(240, 1e8);
    SolveResult result = Trial.of(3, auto()).solveNearRounding(jumps, jumps.normal(1));
    assertThat(result.reason()).isEqualTo(StopReason.STAGNATED);
    assertThat(result.columns().getFirst().attainable()).isPresent();
    assertThat(result.fallbacks()).isEmpty();

    Sample penalised = HardMatrices.penalised(Sample.grid(LARGE, 1), LARGE, 1e10);
    SolveResult rounded = Trial.of(1, auto()).converge(penalised);
    assertThat(rounded.setup().preconditioner().precision()).isEqualTo(Precision.SINGLE);
    assertThat(rounded.columns().getFirst().otherRows().orElseThrow()).isBetween(1e-12, 1e-8);
  }

  @Test
  void rowNumbersMayLieBeyondAnInt() {
    long first = 5_000_000_000L;
    Sample grid = Sample.held(20, 1);
    double[][] b = {grid.normal(1)};
    ThreadRanks.run(
        3,
        comm -> {
          Function<Sample, SolveResult> solve =
              sample -> {
                DistributedMatrix matrix = sample.on(comm);
                long[] labels =
                    Arrays.stream(matrix.rows().ownedIndices()).map(row -> first + row).toArray();
                PreparedMatrix prepared =
                    PreparedMatrix.of(
                        Workers.SERIAL,
                        new CpuBackend(Workers.SERIAL),
                        new Ordering.Ordered(Ordering.UNCHANGED, matrix, labels));
                return Solver.setUp(prepared, Settings.DEFAULTS)
                    .solve(Trial.share(matrix, b), null, StopRule.of(1e-8, 50));
              };
          assertThat(
                  grid.relativeResidual(
                      b[0], Gather.everywhere(comm, solve.apply(grid).solutions()[0])))
              .isLessThan(1e-8);
          assertThatThrownBy(() -> solve.apply(Sample.held(20, 1).add(7, 7, Double.NaN)))
              .hasMessageStartingWith("row 5000000008 ");
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aZeroWithoutAMirrorChangesNothing(int ranks) {
    Trial trial = Trial.of(ranks, Settings.DEFAULTS);
    SolveResult result = trial.converge(HardCase.LONE_ZEROS.matrix(20));
    assertThat(result.setup().plan().krylov()).isEqualTo(Krylov.CG);
    assertThat(result.solutions()[0])
        .containsExactly(trial.converge(Sample.grid(20, 1)).solutions()[0], within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aTreeThatDrainsIntoItsRootConverges(int ranks) {
    Sample tree = Sample.empty(6000);
    Random random = new Random(1);
    IntStream.range(1, tree.size())
        .forEach(node -> tree.add(node, node, 1).add(node, random.nextInt(node), -1));
    assertThat(Trial.of(ranks, auto()).converge(tree).iterations()).isLessThan(200);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aModelThatIsLostOnAMatrixGivesWayAndSaysSo(int ranks) {
    Settings options = Settings.DEFAULTS.with(MODEL, ModelChoice.of(Models.load("advection3d")));
    Trial trial = Trial.of(ranks, options).until(StopRule.of(1e-8, 150));
    List<String> changes = new ArrayList<>();
    for (Sample unlike :
        List.of(HardCase.PATH.matrix(30), HardCase.HELD_JUMPS.matrix(30), Sample.hubs(900))) {
      changes.addAll(trial.converge(unlike).fallbacks());
    }
    assertThat(changes)
        .isNotEmpty()
        .allMatch(change -> change.matches("rapnet .* moved to rapnet with cg"));
  }

  @Test
  void autoLeavesAHopelessMethodWithinATightLimit() {
    SolveResult result =
        Trial.of(1, auto().with(LEVELS, 1).with(COARSE, new CoarseSolve(1)))
            .until(StopRule.of(1e-8, 100))
            .converge(HardCase.PATH.matrix(40));
    assertThat(result.fallbacks().getFirst()).contains("proved too slow");
  }

  @Test
  void aFactorThatFailedIsNotTriedAgain() {
    // Couplings of the diagonal's sign invite a factor, and the diagonal is too weak for one.
    Sample indefinite = HardMatrices.shifted(Sample.grid(12, 1).times(-1), 7.7);
    Settings options = auto();
    PreparedMatrix matrix =
        PreparedMatrix.of(
            Workers.SERIAL, new CpuBackend(Workers.SERIAL), indefinite.on(new SingleProcess()));
    assertThat(new CostRule(options, Purpose.ONE_MATRIX, 1, false).choose(matrix).indefinite())
        .isTrue();
    // A definite matrix shows whether the factor is passed over, since it would succeed.
    PreparedMatrix definite =
        PreparedMatrix.of(
            Workers.SERIAL,
            new CpuBackend(Workers.SERIAL),
            Sample.held(12, 1).on(new SingleProcess()));
    Setup first = Solver.setUp(definite, options).setup();
    for (boolean failed : new boolean[] {false, true}) {
      Fallbacks.Policy policy = new Fallbacks.Policy(true, true, Optional.empty(), false, failed);
      Plan next = new Fallbacks(definite, first, policy, false).after(1).orElseThrow().plan();
      assertThat(next.method() == Method.DIRECT).isEqualTo(!failed);
    }
  }

  @Test
  void onlyATriangleIsWarnedOf() {
    Sample lower = Sample.held(5, 1);
    IntStream.range(0, lower.size())
        .forEach(row -> lower.rows().get(row).keySet().removeIf(column -> column > row));
    ThreadRanks.run(
        3,
        comm -> {
          assertThat(Warnings.of(lower.on(comm)))
              .singleElement()
              .asString()
              .contains("no entries above", "symmetric");
          assertThat(Warnings.of(HardMatrices.transposed(lower).add(9, 0, 0).on(comm)))
              .singleElement()
              .asString()
              .contains("no entries below");
          assertThat(Warnings.of(Sample.flow(5).on(comm))).isEmpty();
          assertThat(Warnings.of(HardCase.DIAGONAL.matrix(5).on(comm))).isEmpty();
        });
  }

  private static Settings auto() {
    return Settings.DEFAULTS.with(EXPECTED_SOLVES, 1);
  }
}
