package rapnet.precond.amg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.Level;
import rapnet.comm.Gather;
import rapnet.comm.ThreadRanks;
import rapnet.dist.Components;
import rapnet.threads.Workers;

/** What set-up finds out about a matrix: its parts, its symmetry and its null space. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StructureTest {
  @ParameterizedTest
  @CsvSource({"1, 400", "2, 400", "5, 400", "1, 7", "3, 7", "5, 30"})
  void componentsAreThePathsWhereverTheirNodesLie(int ranks, int length) {
    int[] node = Sample.shuffled(400);
    // A stored zero joins nothing.
    Sample graph = Sample.paths(400, length).link(node[0], node[399], 0);
    ThreadRanks.run(
        ranks,
        comm -> {
          Components parts = Components.of(Workers.SERIAL, graph.on(comm), true);
          long[] part =
              Gather.everywhere(
                  comm,
                  Arrays.stream(parts.ofRow()).mapToLong(parts.halo().index()::global).toArray());
          assertThat(Arrays.stream(part).distinct().count()).isEqualTo(400 / length + 400 % length);
          for (int i = 0; i < 400 - 400 % length; i++) {
            assertThat(part[node[i]]).isEqualTo(part[node[i - i % length]]);
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void symmetryAllowsRoundingAndNothingMore(int ranks) {
    ThreadRanks.run(
        ranks,
        comm -> {
          assertThat(Sample.hubs(200).times(1e-30).level(comm).symmetric()).isTrue();
          assertThat(Sample.grid(9, 1).add(3, 4, 2e-16).level(comm).symmetric()).isTrue();
          assertThat(Sample.grid(9, 1).add(3, 4, 1e-6).level(comm).symmetric()).isFalse();
          assertThat(Sample.grid(9, 1).add(3, 80, 1e-30).level(comm).symmetric()).isFalse();
          assertThat(Sample.grid(9, 1e12).add(0, 1, 0.01).level(comm).symmetric()).isFalse();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void onlyFloatingPartsAreNullSpace(int ranks) {
    int[] node = Sample.shuffled(53);
    Sample graph = Sample.paths(53, 10).times(0.1).add(node[0], node[0], 1e-9);
    double[] expected = graph.normal(1);
    for (int first = 10; first < 53; first += first < 50 ? 10 : 1) {
      int[] part = Arrays.copyOfRange(node, first, first < 50 ? first + 10 : first + 1);
      double mean = Arrays.stream(part).mapToDouble(row -> expected[row]).average().orElseThrow();
      Arrays.stream(part).forEach(row -> expected[row] -= mean);
    }
    double removed =
        Math.sqrt(Math.pow(Sample.norm(graph.normal(1)), 2) - Math.pow(Sample.norm(expected), 2));
    ThreadRanks.run(
        ranks,
        comm -> {
          assertThat(ConstantModes.of(Workers.SERIAL, Sample.held(6, 1).level(comm))).isEmpty();
          Level level = graph.level(comm);
          ConstantModes nullSpace = ConstantModes.of(Workers.SERIAL, level).orElseThrow();
          assertThat(nullSpace.dimension()).isEqualTo(4 + 3);
          double[] vector = Sample.share(level.matrix().rows(), graph.normal(1));
          assertThat(
                  nullSpace
                      .normsWithin(Workers.SERIAL, new double[][] {vector}, new double[] {2})[0])
              .isCloseTo(2 * removed, within(1e-12));
          nullSpace.removeFrom(Workers.SERIAL, new double[][] {vector});
          assertThat(Gather.everywhere(comm, vector)).containsExactly(expected, within(1e-14));
        });
  }
}
