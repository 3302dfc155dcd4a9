package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.BLOCK_SIZE;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.FALLBACK;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Method;
import rapnet.Reuse;
import rapnet.app.gallery.Family;
import rapnet.app.gallery.GeneratedSystem;
import rapnet.app.gallery.Problem;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.config.Settings;
import rapnet.platform.Platform;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.SmootherKind;
import rapnet.precond.amg.Solid;
import rapnet.random.RandomBits;
import rapnet.threads.Workers;

/** Flow, transport and coupled fields, with no options but the block size. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NonsymmetricTest {
  private static final Settings ONE_SOLVE = Settings.DEFAULTS.with(EXPECTED_SOLVES, 1);
  private static final Settings ALONE = Settings.DEFAULTS.with(FALLBACK, false);
  private static final String FORM = "on the symmetric form";

  @ParameterizedTest
  @CsvSource({
    "aquifers-dirichlet:85k, 30",
    "recirculation:78k, 50",
    "cavity:9604, 40",
    "watts-strogatz:60k, 25",
    "supg2d:57k, 150",
    "streets:90k, 2"
  })
  void fewIterationsSufficeAndTheSameOnAnyRanks(String name, int most) {
    Problem problem = Problem.parse(name);
    GeneratedSystem system =
        problem.family().system(new SingleProcess(), Workers.SERIAL, problem.rows(), 5);
    Sample matrix = Sample.gather(system.matrix());
    double[] b = system.load().orElseGet(() -> matrix.multiply(matrix.normal(1)));
    for (Settings use : new Settings[] {ONE_SOLVE, Settings.DEFAULTS}) {
      Settings settings = use.with(BLOCK_SIZE, problem.family().blockSize());
      SolveResult serial = Trial.of(1, settings).solveNearRounding(matrix, b);
      assertThat(serial.converged()).isTrue();
      assertThat(serial.iterations()).isLessThanOrEqualTo(most);
      assertThat(serial.fallbacks()).isEmpty();
      assertThat(Trial.of(3, settings).solveNearRounding(matrix, b).iterations())
          .isEqualTo(serial.iterations());
    }
  }

  /** Scaled rows weigh the residual otherwise, so the counts can differ by one or two. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void dirichletRowsAndScaledRowsCostNoIterations(int ranks) {
    Sample symmetric = generated(Family.AQUIFERS, 20_000);
    SolveResult plain = Trial.of(ranks, ALONE).converge(withFixedRows(symmetric, false));
    Sample kept = withFixedRows(symmetric, true);
    for (Sample matrix : new Sample[] {kept, scaled(kept, row -> factor(row, 8))}) {
      SolveResult result = Trial.of(ranks, ALONE).converge(matrix);
      assertThat(result.setup().describeCycle().orElseThrow()).endsWith(FORM);
      assertThat(result.setup().preconditioner().levels().stream().map(size -> size.entries()))
          .isEqualTo(
              plain.setup().preconditioner().levels().stream()
                  .map(size -> size.entries())
                  .toList());
      assertThat(result.iterations()).isCloseTo(plain.iterations(), within(2));
    }
  }

  @Test
  void oneEntryOutOfLineIsEnoughToHaveNoSymmetricForm() {
    Sample matrix = scaled(Sample.held(90, 1), row -> factor(row, 2));
    matrix.add(8000, 8001, matrix.get(8000, 8001) / 100);
    for (int ranks : new int[] {1, 3}) {
      assertThat(Trial.of(ranks, ALONE).converge(matrix).setup().describeCycle().orElseThrow())
          .doesNotContain(FORM);
    }
  }

  @Test
  void aRefreshFollowsNewRowScalesAndRebuildsOnceTheFormIsLost() {
    Sample grid = Sample.held(50, 1);
    Sample second = scaled(grid, row -> factor(row + 1, 6));
    Sample skewed = scaled(grid, _ -> 1).add(700, 701, -0.5).add(700, 700, 0.5);
    double[] b = second.multiply(second.normal(1));
    ThreadRanks.run(
        3,
        comm -> {
          try (Session session =
              Session.open(
                  Platform.cpu(comm, Workers.SERIAL),
                  ALONE,
                  scaled(grid, row -> factor(row, 6)).on(comm),
                  KnownModes.NONE,
                  Purpose.CHANGING_MATRIX)) {
            assertThat(session.update(second.on(comm), KnownModes.NONE, Reuse.REFRESH))
                .isEqualTo(Reuse.REFRESH);
            double[][] mine = {Sample.share(session.rows(), b)};
            assertThat(session.solve(mine, null, StopRule.of(1e-8, 15)).result().converged())
                .isTrue();
            assertThat(session.update(skewed.on(comm), KnownModes.NONE, Reuse.REFRESH))
                .isEqualTo(Reuse.REBUILD);
          }
        });
  }

  @Test
  void aFlowIsSolvedWhateverScalesItsRowsOrItsColumns() {
    Sample flow = generated(Family.RECIRCULATION, 20_000);
    int plain = Trial.of(1, ALONE).converge(flow).iterations();
    Sample byRows = scaled(flow, row -> factor(row, 6));
    for (Sample matrix :
        new Sample[] {byRows, transposed(scaled(flow, row -> Math.abs(factor(row, 6))))}) {
      assertThat(Trial.of(3, ALONE).converge(matrix).iterations()).isLessThanOrEqualTo(plain + 8);
    }
  }

  @Test
  void fieldsThatExchangeWithinANodeAreCoarsenedTogether() {
    Sample one = Sample.held(50, 1);
    Sample matrix = Sample.empty(2 * one.size());
    for (int node = 0; node < one.size(); node++) {
      int at = 2 * node;
      one.rows()
          .get(node)
          .forEach(
              (other, value) ->
                  matrix.add(at, 2 * other, value).add(at + 1, 2 * other + 1, value / 3));
      matrix.link(at, at + 1, 1000);
    }
    SolveResult result = Trial.of(3, ALONE.with(BLOCK_SIZE, 2)).converge(matrix);
    assertThat(result.setup().plan().method()).isEqualTo(Method.SA);
    assertThat(result.setup().plan().smoothsWith(SmootherKind.BLOCK_JACOBI)).isTrue();
    assertThat(result.iterations()).isLessThanOrEqualTo(20);
  }

  @Test
  void aSolidWithoutItsModesDoesBetterFieldByFieldThanByNodes() {
    Sample solid = Solid.box(0.49, new int[] {10, 10, 10}).clamped().matrix();
    Settings blocks = ALONE.with(BLOCK_SIZE, 3);
    int byNodes = Trial.of(1, blocks.with(Settings.METHOD, Method.SA)).converge(solid).iterations();
    assertThat(Trial.of(3, blocks).converge(solid).iterations()).isLessThan(2 * byNodes / 3);
  }

  static Sample generated(Family family, int rows) {
    return Sample.gather(family.generate(new SingleProcess(), Workers.SERIAL, rows, 5));
  }

  /** Of either sign, over so many decades. */
  private static double factor(int row, int decades) {
    return (row % 5 == 0 ? -1 : 1) * Math.pow(10, decades * (RandomBits.uniform(1, row) - 0.5));
  }

  private static Sample scaled(Sample matrix, IntToDoubleFunction factor) {
    return mapped(
        matrix,
        (result, row, column, value) -> result.add(row, column, factor.applyAsDouble(row) * value));
  }

  static Sample transposed(Sample matrix) {
    return mapped(matrix, (result, row, column, value) -> result.add(column, row, value));
  }

  private static Sample withFixedRows(Sample matrix, boolean keepsColumns) {
    return mapped(
        matrix,
        (result, row, column, value) -> {
          if (row % 53 != 0 && (keepsColumns || column % 53 != 0)) {
            result.add(row, column, value);
          } else if (row == column) {
            result.add(row, row, 1);
          }
        });
  }

  private interface EntryMap {
    void put(Sample result, int row, int column, double value);
  }

  private static Sample mapped(Sample matrix, EntryMap map) {
    Sample result = Sample.empty(matrix.size());
    for (int row = 0; row < matrix.size(); row++) {
      int at = row;
      matrix.rows().get(row).forEach((column, value) -> map.put(result, at, column, value));
    }
    return result;
  }
}
