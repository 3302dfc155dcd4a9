package rapnet.precond.amg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.Level;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/** The smoothed hierarchies, against their definition and across partitions. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SmoothedAggregationTest {
  private static final List<Coarsening> BOTH = List.of(Coarsening.SMOOTHED, Coarsening.SPARSIFIED);

  static Stream<Named<Sample>> samples() {
    return Stream.of(
        Named.of("geometric", Sample.geometric(400)),
        Named.of("negative, with weak entries", Sample.held(18, 70).times(-3)),
        Named.of("flow", Sample.flow(18)),
        Named.of("dirichlet", Sample.dirichlet(18)),
        Named.of("hubs", Sample.hubs(400)),
        Named.of("one great hub", greatHub(900)),
        Named.of("a dominant row", dominantRow()),
        Named.of("null rows", Sample.paths(205, 20)));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void oneStepIsTheDefinition(Sample matrix) {
    for (int ranks : new int[] {1, 4}) {
      ThreadRanks.run(
          ranks,
          comm -> {
            DenseSmoothing expected = oracle(matrix, comm);
            for (Coarsening coarsening : BOTH) {
              Hierarchy built = build(matrix, comm, coarsening, 2);
              assertClose(
                  dense(built.transfers().getFirst().prolongation()), expected.prolongation);
              assertClose(dense(built.transfers().getFirst().restriction()), expected.restriction);
              assertClose(
                  dense(built.coarsest().matrix()),
                  coarsening == Coarsening.SMOOTHED ? expected.product : expected.sparsified);
            }
          });
    }
  }

  @Test
  void theSamplesNeedEveryKindOfPath() {
    assertThat(oracle(dominantRow(), new SingleProcess()).moved).doesNotContain(0);
  }

  @Test
  void sparsifyingKeepsSumsAndSymmetryInThePlainPattern() {
    for (Sample matrix : List.of(Sample.hubs(500), Sample.held(20, 70), Sample.flow(20))) {
      ThreadRanks.run(
          3,
          comm -> {
            Level full = build(matrix, comm, Coarsening.SMOOTHED, 2).coarsest();
            Level sparse = build(matrix, comm, Coarsening.SPARSIFIED, 2).coarsest();
            Level plain = build(matrix, comm, Coarsening.PLAIN, 2).coarsest();
            assertThat(pattern(sparse)).isEqualTo(pattern(plain)).isNotEqualTo(pattern(full));
            double[][] before = dense(full.matrix());
            double[][] after = dense(sparse.matrix());
            assertThat(sums(after)).containsExactly(sums(before), within(1e-11));
            assertThat(sums(DenseSmoothing.transpose(after)))
                .containsExactly(sums(DenseSmoothing.transpose(before)), within(1e-11));
            if (sparse.symmetric()) {
              assertClose(after, DenseSmoothing.transpose(after));
            }
          });
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void everyPartitionBuildsTheSameLevels(Sample matrix) {
    for (Coarsening coarsening : BOTH) {
      List<double[][]> expected = byLabel(build(matrix, new SingleProcess(), coarsening, 30));
      for (int ranks = 2; ranks <= 4; ranks++) {
        List<double[][]> levels =
            ThreadRanks.call(ranks, comm -> byLabel(build(matrix, comm, coarsening, 30)))
                .getFirst();
        assertThat(levels).hasSameSizeAs(expected);
        for (int depth = 0; depth < levels.size(); depth++) {
          assertClose(levels.get(depth), expected.get(depth));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SMOOTHED", "SPARSIFIED"})
  void threadsChangeNoBit(Coarsening coarsening) {
    Level finest = Sample.geometric(15_000).level(new SingleProcess());
    try (Workers workers = new Workers(3)) {
      assertThat(
              Hierarchy.build(workers, finest, coarsening, 3, 1, 0)
                  .coarsest()
                  .matrix()
                  .local()
                  .value())
          .isEqualTo(
              Hierarchy.build(Workers.SERIAL, finest, coarsening, 3, 1, 0)
                  .coarsest()
                  .matrix()
                  .local()
                  .value());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SMOOTHED", "SPARSIFIED"})
  void floatingPartsFloatOnEveryLevelAndEndAsNullRows(Coarsening coarsening) {
    for (Sample matrix : List.of(greatHub(3000), Sample.grid(40, 1e8), Sample.hubs(1500))) {
      ThreadRanks.run(
          3,
          comm -> {
            Hierarchy hierarchy = build(matrix, comm, coarsening, 30);
            for (Level level : hierarchy.levels()) {
              assertThat(ConstantModes.of(Workers.SERIAL, level).map(ConstantModes::dimension))
                  .contains(1L);
            }
            assertThat(dense(hierarchy.coarsest().matrix())).isDeepEqualTo(new double[][] {{0}});
          });
    }
  }

  @Test
  void aProductThatCannotFitIsRefusedOnEveryRank() {
    Sample matrix = greatHub(900);
    ThreadRanks.run(
        3,
        comm -> {
          Level fine = matrix.level(comm);
          Aggregates aggregates = Aggregation.of(Workers.SERIAL, fine, 0, Coarsening.PLAIN);
          Transfer transfer = build(matrix, comm, Coarsening.SMOOTHED, 2).transfers().getFirst();
          assertThatThrownBy(
                  () -> Galerkin.smoothed(Workers.SERIAL, fine, aggregates, transfer, 50_000))
              .isInstanceOf(BadInputException.class)
              .hasMessageContaining("use the method spsa");
        });
  }

  /** A mesh, and one node that is linked to every third. */
  private static Sample greatHub(int size) {
    Sample graph = Sample.geometric(size);
    IntStream.range(1, size / 3).forEach(node -> graph.link(0, 3 * node, 0.7));
    return graph;
  }

  /** Distant nodes are coupled through a row that is in no aggregate, so no path joins them. */
  private static Sample dominantRow() {
    return Sample.geometric(400).link(0, 130, 1).link(0, 260, 1).link(0, 399, 1).add(0, 0, 500);
  }

  private static Hierarchy build(Sample matrix, Communicator comm, Coarsening kind, int levels) {
    return Hierarchy.build(Workers.SERIAL, matrix.level(comm), kind, levels, 1, 0);
  }

  private static DenseSmoothing oracle(Sample matrix, Communicator comm) {
    Level fine = matrix.level(comm);
    Aggregates aggregates = Aggregation.of(Workers.SERIAL, fine, 0, Coarsening.PLAIN);
    return new DenseSmoothing(
        matrix,
        Gather.everywhere(comm, aggregates.ofRow()),
        (int) aggregates.layout().total(),
        fine.symmetric());
  }

  /** The coarse levels, with their rows in the order of their labels. */
  private static List<double[][]> byLabel(Hierarchy hierarchy) {
    return hierarchy.levels().stream()
        .skip(1)
        .map(
            level -> {
              int[] order = Permutations.sorting(Gather.everywhere(level.comm(), level.labels()));
              double[][] whole = dense(level.matrix());
              return Arrays.stream(order)
                  .mapToObj(row -> Permutations.select(whole[row], order))
                  .toArray(double[][]::new);
            })
        .toList();
  }

  private static List<?> pattern(Level level) {
    return Sample.gather(level.matrix()).rows().stream().map(row -> row.keySet()).toList();
  }

  private static double[][] dense(DistributedMatrix matrix) {
    return DenseSmoothing.dense(Sample.gather(matrix), (int) matrix.columns().total());
  }

  private static double[] sums(double[][] matrix) {
    return Arrays.stream(matrix).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
  }

  private static void assertClose(double[][] actual, double[][] expected) {
    assertThat(actual).hasDimensions(expected.length, expected[0].length);
    double worst = 0;
    for (int row = 0; row < actual.length; row++) {
      for (int column = 0; column < actual[row].length; column++) {
        worst = Math.max(worst, Math.abs(actual[row][column] - expected[row][column]));
      }
    }
    assertThat(worst).isLessThan(1e-10);
  }
}
