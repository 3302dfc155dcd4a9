package rapnet.precond.amg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rapnet.analysis.Level;
import rapnet.comm.Gather;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Renumbering;
import rapnet.sparse.LocalityOrder;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AggregationTest {
  static Stream<Arguments> samples() {
    return Stream.of(
        Arguments.of("grid", Sample.grid(17, 1)),
        Arguments.of("negative grid with a jump", Sample.grid(15, 100).times(-3)),
        Arguments.of("geometric", Sample.geometric(500)),
        Arguments.of("hubs", Sample.hubs(500)),
        Arguments.of("nonsymmetric", Sample.flow(16)),
        Arguments.of("Dirichlet rows", Sample.dirichlet(16)),
        Arguments.of("paths and empty rows", Sample.paths(209, 30)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("samples")
  void matchesTheSerialSweepOnAnyRanksAndInAnyOrder(String name, Sample sample) {
    // Labels far apart span many blocks of the visiting order, even in a small matrix.
    for (long stride : new long[] {1, 211}) {
      long[] labels = LongStream.range(0, sample.size()).map(row -> row * stride).toArray();
      long[] expected = SerialAggregation.rootLabels(sample, labels, RootOrder.atDepth(0));
      for (int ranks = 1; ranks <= 5; ranks++) {
        ThreadRanks.run(
            ranks,
            comm -> {
              DistributedMatrix matrix = sample.on(comm);
              int owned = matrix.rows().owned();
              for (int[] order :
                  List.of(
                      Permutations.identity(owned),
                      Sample.shuffled(owned),
                      LocalityOrder.breadthFirst(matrix.local()))) {
                assertThat(rootLabels(matrix, order, stride))
                    .as("%s on %d ranks", name, comm.size())
                    .isEqualTo(expected);
              }
            });
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("samples")
  void coarseOperatorsAreTheTripleProduct(String name, Sample sample) {
    for (int ranks : new int[] {1, 4}) {
      ThreadRanks.run(
          ranks,
          comm -> {
            Hierarchy hierarchy = Hierarchy.aggregate(Workers.SERIAL, sample.level(comm), 3, 1);
            assertThat(hierarchy.transfers()).isNotEmpty();
            for (int depth = 0; depth < hierarchy.transfers().size(); depth++) {
              Sample fine = Sample.gather(hierarchy.levels().get(depth).matrix());
              Sample coarse = Sample.gather(hierarchy.levels().get(depth + 1).matrix());
              Sample prolongation = Sample.gather(hierarchy.transfers().get(depth).prolongation());
              Sample restriction = Sample.gather(hierarchy.transfers().get(depth).restriction());
              for (int column = 0; column < coarse.size(); column++) {
                double[] unit = new double[coarse.size()];
                unit[column] = 1;
                double[] basis = prolongation.multiply(unit);
                assertThat(restriction.multiply(basis)[column])
                    .isEqualTo(Arrays.stream(basis).sum());
                assertThat(
                        Sample.norm(
                            coarse.residual(restriction.multiply(fine.multiply(basis)), unit)))
                    .as(name)
                    .isLessThan(1e-10);
              }
            }
          });
    }
  }

  private static long[] rootLabels(DistributedMatrix matrix, int[] order, long stride) {
    long[] labels =
        Arrays.stream(order).mapToLong(row -> (matrix.rows().first() + row) * stride).toArray();
    Level level =
        Level.finest(Workers.SERIAL, Renumbering.apply(Workers.SERIAL, matrix, order), labels);
    Aggregates aggregates = Aggregation.of(Workers.SERIAL, level, 0, Coarsening.PLAIN);
    long[] ofAggregate = Gather.everywhere(matrix.comm(), aggregates.labels());
    long[] roots =
        Arrays.stream(aggregates.ofRow())
            .map(index -> index < 0 ? -1 : ofAggregate[(int) index])
            .toArray();
    return Gather.everywhere(
        matrix.comm(), Permutations.select(roots, Permutations.inverse(order)));
  }
}
