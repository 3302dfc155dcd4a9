package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

class PatchesTest {
  /** Row i sums to i + 1, which names it in a patch, and points to the next row only. */
  @Test
  void followsEntriesBothWaysAndKeepsValuesOrderAndRowSums() {
    Patches patches =
        patches(
            100,
            (row, sink) -> {
              sink.add(row, row + 3.0);
              sink.add((row + 1) % 100, -2);
            });
    Set<Double> firstRows = new HashSet<>();
    for (int seed = 0; seed < 30; seed++) {
      CsrMatrix patch = sample(patches, 9, seed);
      double[] names = rowSums(patch);
      assertThat(names).hasSize(9).isSorted();
      assertThat(patch.entries()).isEqualTo(9 + 8);
      for (int row = 0; row < 9; row++) {
        int next = Arrays.binarySearch(names, names[row] % 100 + 1);
        if (next >= 0) {
          assertThat(patch.value()[patch.find(row, next)]).isEqualTo(-2);
        }
      }
      firstRows.add(names[0]);
    }
    assertThat(firstRows).hasSizeGreaterThan(15);
  }

  @Test
  void leavesOfAStarAreChosenEvenly() {
    Patches patches =
        patches(
            21,
            (row, sink) -> {
              sink.add(row, row + 1.0);
              if (row > 0) {
                sink.add(0, -1);
              }
            });
    int[] chosen = new int[21];
    for (int seed = 0; seed < 400; seed++) {
      Arrays.stream(rowSums(sample(patches, 6, seed))).skip(1).forEach(sum -> chosen[(int) sum]++);
    }
    assertThat(Arrays.stream(chosen).skip(1)).allMatch(count -> count > 65 && count < 135);
  }

  @Test
  void startsAgainWhenAComponentRunsOutAndStopsAtTheWhole() {
    Patches patches = patches(30, (row, sink) -> sink.add(row, row + 1.0));
    assertThat(sample(patches, 20, 1).value()).hasSize(20).doesNotHaveDuplicates();
    assertThat(sample(patches, 99, 1).value())
        .isEqualTo(IntStream.rangeClosed(1, 30).asDoubleStream().toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "3, -1, 2",
    "-3, 1, -2",
    "1, -1, 1",
    "1, -2, 1",
    "-1, 2, -1",
    "0, 1, 0",
    "0.30000000000000004, -0.3, 0.30000000000000004"
  })
  void aDiagonalNeverVanishesOrChangesSign(double diagonal, double cutOff, double expected) {
    Patches patches =
        patches(
            2,
            (row, sink) -> {
              sink.add(row, diagonal);
              sink.add(1 - row, cutOff);
            });
    assertThat(sample(patches, 1, 1).value()).containsExactly(expected);
  }

  @Test
  void threadsDrawTheSameLaplaciansAsOneThread() {
    Patches patches =
        new Patches(Family.WATTS_STROGATZ.generate(new SingleProcess(), Workers.SERIAL, 5000, 1));
    List<CsrMatrix> drawn = ThreadRanks.call(4, comm -> sample(patches, 2000, comm.rank()));
    for (int seed = 0; seed < drawn.size(); seed++) {
      assertThat(drawn.get(seed).value()).isEqualTo(sample(patches, 2000, seed).value());
      assertThat(rowSums(drawn.get(seed))).containsExactly(new double[2000], within(1e-12));
    }
  }

  @Test
  void refusesAMatrixOnSeveralRanks() {
    ThreadRanks.run(
        2,
        comm -> {
          DistributedMatrix matrix = Family.POISSON_2D.generate(comm, Workers.SERIAL, 16, 0);
          assertThatIllegalArgumentException().isThrownBy(() -> new Patches(matrix));
        });
  }

  private static Patches patches(int rows, GeneratedRows.Rule rule) {
    return new Patches(
        GeneratedRows.build(Workers.SERIAL, RowLayout.even(new SingleProcess(), rows), rule));
  }

  private static CsrMatrix sample(Patches patches, int rows, long seed) {
    return patches.sample(rows, new SplittableRandom(seed)).local();
  }

  private static double[] rowSums(CsrMatrix matrix) {
    return matrix.multiply(IntStream.range(0, matrix.rows()).mapToDouble(_ -> 1).toArray());
  }
}
