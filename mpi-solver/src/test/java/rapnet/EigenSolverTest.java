package rapnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.backend.device.TestDevice;
import rapnet.comm.ThreadRanks;
import rapnet.precond.amg.Sample;

class EigenSolverTest {
  private static final Options ONE_THREAD = Options.defaults().withThreads(1);

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e20, 1e-20, 1e200, 1e-200})
  void findsDoubleEigenvaluesAtAnyScale(double scale) {
    Sample grid = Sample.grid(14, 1);
    double[] exact = Arrays.stream(Eigenvalues.of(grid)).map(value -> scale * value).toArray();
    assertThat(expect(1, grid.times(scale), 10, exact).iterations()).isBetween(5, 40);
  }

  @Test
  void ranksAndThreadsChangeNeitherIterationsNorVectors() {
    Sample graph = Sample.geometric(1500);
    Found alone = find(1, graph, ONE_THREAD, solver -> solver.smallest(8));
    Found spread = find(3, graph, ONE_THREAD, solver -> solver.smallest(8));
    Found threaded = find(1, graph, ONE_THREAD.withThreads(2), solver -> solver.smallest(8));
    assertThat(spread.result().iterations()).isEqualTo(alone.result().iterations());
    for (int pair = 0; pair < 8; pair++) {
      assertThat(spread.vectors()[pair]).containsExactly(alone.vectors()[pair], within(1e-6));
    }
    assertThat(threaded.vectors()).isDeepEqualTo(alone.vectors());
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 2", "3, 1", "17, 17", "49, 3", "50, 12", "60, 59", "100, 27"})
  void takesTinyMatricesAndNearlyAllPairs(int size, int count) {
    Sample path = Sample.paths(size, size);
    expect(3, path, count, Eigenvalues.of(path));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 25, 44})
  void missesNoPartAndNoMultipleEigenvalue(int count) {
    Sample parts = scatteredPaths();
    double[] exact = Eigenvalues.of(parts);
    expect(3, parts, count, exact);
    Found nonzero = find(2, parts, ONE_THREAD, solver -> solver.smallestNonzero(count));
    nonzero.assertPairsOf(parts, Arrays.copyOfRange(exact, 25, 25 + count));
  }

  @Test
  void takesAStarAndADiagonalMatrix() {
    Sample star = Sample.empty(150);
    Sample diagonal = Sample.empty(150);
    for (int row = 1; row < 150; row++) {
      star.link(0, row, 1);
      diagonal.add(row, row, 1 + row % 7);
    }
    expect(2, star, 6, Eigenvalues.of(star));
    expect(2, diagonal, 25, Eigenvalues.of(diagonal));
    expect(2, Sample.empty(150), 3, new double[3]);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 14})
  void penaltyRowsDoNotSwampTheRest(int side) {
    Sample held = Sample.grid(side, 1);
    Sample stiff = Sample.grid(side, 1);
    for (int row = 0; row < side * side; row += 11) {
      held.add(row, row, 1e8);
      stiff.add(row, row, 1e30);
    }
    find(2, stiff, ONE_THREAD, solver -> solver.smallest(5))
        .assertPairsOf(stiff, Arrays.copyOf(Eigenvalues.of(held), 5));
  }

  @Test
  void hugeEntriesOfADiagonalMatrixDoNotSwampTheRest() {
    Sample diagonal = Sample.empty(200);
    for (int row = 0; row < diagonal.size(); row++) {
      diagonal.add(row, row, row % 7 == 6 ? 1e30 : 1 + row);
    }
    find(2, diagonal, ONE_THREAD, solver -> solver.smallest(5))
        .assertPairsOf(diagonal, new double[] {1, 2, 3, 4, 5});
  }

  @Test
  void thePreconditionerRunsOnADevice() {
    TestDevice.assumePresent();
    Sample grid = Sample.held(30, 1);
    Options onDevice = ONE_THREAD.with("backend", "tornado").with("device-memory", "256m");
    var found = find(2, grid, onDevice, solver -> solver.smallest(4));
    found.assertPairsOf(grid, Arrays.copyOf(Eigenvalues.of(grid), 4));
    assertThat(found.result().backend()).isEqualTo("tornado");
  }

  @Test
  void movesToAFactorWhereTheCycleIsSlow() {
    int size = 2000;
    Sample beam = Sample.empty(size);
    double[] bend = {1, -2, 1};
    for (int at = 0; at < 9 * (size + 2); at++) {
      int row = at / 9 - 2 + at % 3;
      int column = at / 9 - 2 + at / 3 % 3;
      if (Math.min(row, column) >= 0 && Math.max(row, column) < size) {
        beam.add(row, column, bend[at % 3] * bend[at / 3 % 3]);
      }
    }
    EigenResult result = find(2, beam, ONE_THREAD, solver -> solver.smallest(2)).result();
    assertThat(result.converged()).isTrue();
    assertThat(result.fallbacks()).singleElement().asString().contains("direct factor");
    // The first mode of a clamped beam.
    assertThat(Math.pow(result.values()[0], 0.25) * (size + 2)).isCloseTo(4.730, within(0.01));
  }

  @Test
  void takesCoefficientsThatJump() {
    Sample jumps = Sample.grid(16, 1e5);
    expect(1, jumps, 6, Eigenvalues.of(jumps));
  }

  @ParameterizedTest
  @CsvSource({"-1, 0, true", "1, -0.2, true", "1, -1e-5, true", "1, -4, true", "1, 1000, false"})
  void findsTheLowestWhateverTheirSign(double factor, double shift, boolean fallsBack) {
    Sample matrix = Sample.grid(14, 1).times(factor);
    for (int row = 0; row < matrix.size(); row++) {
      matrix.add(row, row, shift);
    }
    EigenResult result = expect(2, matrix, 6, Eigenvalues.of(matrix));
    assertThat(result.fallbacks()).hasSize(fallsBack ? 1 : 0);
  }

  @Test
  void findsANegativeEigenvalueBelowAZeroMode() {
    Sample signed = Sample.grid(14, 1).link(90, 91, -2.8);
    double[] exact = Eigenvalues.of(signed);
    assertThat(exact[0]).isLessThan(-0.1);
    expect(2, signed, 4, exact);
  }

  @Test
  void skipsZeroModesThatAreNotConstants() {
    Sample signless = Sample.empty(120);
    for (int row = 1; row < 120; row++) {
      signless.add(row, row, 1).add(row - 1, row - 1, 1).add(row, row - 1, 1).add(row - 1, row, 1);
    }
    find(1, signless, ONE_THREAD, solver -> solver.smallestNonzero(3))
        .assertPairsOf(signless, Arrays.copyOfRange(Eigenvalues.of(signless), 1, 4));
  }

  @Test
  void startsWarmButIsNotMisledByExactGuesses() {
    Sample graph = Sample.geometric(250);
    double[] exact = Arrays.copyOf(Eigenvalues.of(graph), 5);
    try (EigenSolver solver = EigenSolver.setUp(Given.matrix(Ranks.single(), graph), ONE_THREAD)) {
      EigenResult cold = solver.smallest(5);
      EigenResult warm = solver.smallest(5, cold.vectors());
      assertThat(warm.converged()).isTrue();
      assertThat(warm.iterations()).isLessThanOrEqualTo(cold.iterations() / 2);

      double[][] more = solver.smallest(8).vectors();
      double[][] wrong = {more[0], more[2], more[3], more[4], more[5], more[6]};
      double[][] dependent = {more[2], more[2], new double[250], more[0]};
      assertThat(solver.smallest(5, wrong).values()).containsExactly(exact, within(1e-10));
      assertThat(solver.smallest(5, dependent).values()).containsExactly(exact, within(1e-10));
    }
  }

  @Test
  void normalisesAGraphWithAnIsolatedVertex() {
    Sample graph = Sample.empty(200);
    for (int row = 2; row < 200; row++) {
      graph.link(row, 1 + row * row % (row - 1), 1e-20 * (1 + row % 5)).link(row, row - 1, 1e-20);
    }
    Sample normalised = Sample.empty(200);
    for (int row = 0; row < 200; row++) {
      for (int other : graph.rows().get(row).keySet()) {
        double degrees = graph.get(row, row) * graph.get(other, other);
        normalised.add(row, other, graph.get(row, other) / Math.sqrt(degrees));
      }
    }
    double[] exact = Arrays.copyOf(Eigenvalues.of(normalised), 7);
    Given.onRanks(
        3,
        ranks -> {
          try (var solver = EigenSolver.setUpNormalised(Given.matrix(ranks, graph), ONE_THREAD)) {
            Found.of(ranks, solver.smallest(7)).assertPairsOf(normalised, exact);
          }
        });
  }

  @Test
  void saysWhyItDidNotConverge() {
    Sample grid = Sample.held(10, 1);
    List<Integer> heard = new ArrayList<>();
    Options listening =
        ONE_THREAD.withListener((_, iteration, _) -> heard.add(iteration) && iteration < 2);
    assertThat(find(1, grid, listening, solver -> solver.smallest(1)).result().reason())
        .isEqualTo(StopReason.MAX_ITERATIONS);
    assertThat(heard).containsExactly(1, 2);
    EigenResult stalled =
        find(1, grid, ONE_THREAD.withTolerance(1e-30), solver -> solver.smallest(2)).result();
    assertThat(stalled.reason()).isEqualTo(StopReason.STAGNATED);
    assertThat(Arrays.stream(stalled.residuals())).allMatch(residual -> residual < 1e-12);
  }

  @Test
  void refusesBadInputOnEveryRank() {
    Given.onRanks(
        2,
        ranks -> {
          SparseMatrix flow = Given.matrix(ranks, Sample.flow(5));
          refused(() -> EigenSolver.setUp(flow), "not symmetric");
          SparseMatrix negative = Given.matrix(ranks, Sample.grid(3, 1).times(-1));
          refused(() -> EigenSolver.setUpNormalised(negative, ONE_THREAD), "row 1 has the diag");
          try (EigenSolver solver = EigenSolver.setUp(Given.matrix(ranks, Sample.paths(8, 4)))) {
            refused(() -> solver.smallest(0), "from 1 to");
            refused(() -> solver.smallest(9), "from 1 to");
            refused(() -> solver.smallest(1 + ranks.rank()), "the same on every rank");
            refused(() -> solver.smallestNonzero(7), "2 of the matrix's 8 are zero modes");
            refused(() -> solver.smallest(3, new double[4 + ranks.rank()]), "a guess has 5");
            refused(() -> solver.smallest(3, new double[] {1, Double.NaN, 1, 1}), "row 2 of");
            assertThat(solver.smallestNonzero(6).converged()).isTrue();
          }
        });
  }

  private static void refused(Runnable call, String message) {
    assertThatThrownBy(call::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  /** Twenty equal paths whose rows interleave, and five isolated vertices. */
  private static Sample scatteredPaths() {
    Sample parts = Sample.empty(245);
    for (int row = 25; row < 245; row++) {
      parts.link(row, row - 20, 1);
    }
    return parts;
  }

  private static EigenResult expect(int ranks, Sample matrix, int count, double[] exact) {
    Found found = find(ranks, matrix, ONE_THREAD, solver -> solver.smallest(count));
    found.assertPairsOf(matrix, Arrays.copyOf(exact, count));
    return found.result();
  }

  private static Found find(
      int size, Sample matrix, Options options, Function<EigenSolver, EigenResult> search) {
    return ThreadRanks.call(
            size,
            comm -> {
              Ranks ranks = new Ranks(comm);
              try (EigenSolver solver = EigenSolver.setUp(Given.matrix(ranks, matrix), options)) {
                return Found.of(ranks, search.apply(solver));
              }
            })
        .getFirst();
  }

  /** A result with its vectors whole. */
  private record Found(EigenResult result, double[][] vectors) {
    static Found of(Ranks ranks, EigenResult result) {
      Stream<double[]> whole =
          Arrays.stream(result.vectors()).map(part -> Given.whole(ranks, part));
      return new Found(result, whole.toArray(double[][]::new));
    }

    void assertPairsOf(Sample matrix, double[] exact) {
      assertThat(result.converged())
          .as("%s, %s", result, Arrays.toString(result.residuals()))
          .isTrue();
      double unit = Math.max(Math.abs(exact[0]), Math.abs(exact[exact.length - 1]));
      double size = result.values()[exact.length - 1] == 0 && exact[0] > -1e-12 ? 1 : unit;
      assertThat(result.values()).isSorted().containsExactly(exact, within(1e-6 * size));
      for (int pair = 0; pair < exact.length; pair++) {
        double[] x = vectors[pair];
        double value = result.values()[pair];
        double[] left = matrix.residual(Arrays.stream(x).map(entry -> value * entry).toArray(), x);
        double relative = Sample.norm(Arrays.stream(left).map(entry -> entry / size).toArray());
        assertThat(relative)
            .isCloseTo(result.residuals()[pair] / size, within(1e-8))
            .isLessThan(1e-6);
        for (int other = 0; other <= pair; other++) {
          double[] y = vectors[other];
          assertThat(IntStream.range(0, x.length).mapToDouble(row -> x[row] * y[row]).sum())
              .isCloseTo(other == pair ? 1 : 0, within(1e-10));
        }
      }
    }
  }
}
