package rapnet.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import rapnet.comm.ThreadRanks;
import rapnet.dist.RowLayout;

class NormalNumbersTest {
  private static final int SAMPLES = 200_000;
  private static final double FOUR_SIGMA = 4 / Math.sqrt(SAMPLES);

  @Test
  void theDistributionIsStandardNormal() {
    assertThat(mean(i -> NormalNumbers.at(1, i))).isCloseTo(0, within(FOUR_SIGMA));
    assertThat(mean(i -> Math.pow(NormalNumbers.at(1, i), 2)))
        .isCloseTo(1, within(Math.sqrt(2) * FOUR_SIGMA));
    assertThat(mean(i -> Math.pow(NormalNumbers.at(1, i), 4)))
        .isCloseTo(3, within(Math.sqrt(96) * FOUR_SIGMA));
  }

  @Test
  void neighbouringSeedsAndIndicesAreUncorrelated() {
    for (int[] shift : new int[][] {{0, 1}, {1, 0}, {1, 1}, {1, -1}}) {
      assertThat(mean(i -> NormalNumbers.at(0, i) * NormalNumbers.at(shift[0], i + shift[1])))
          .isCloseTo(0, within(FOUR_SIGMA));
    }
  }

  @Test
  void theBitsAreThoseOfSplitMix64() {
    SplittableRandom reference = new SplittableRandom(42);
    for (int counter = 0; counter < 5; counter++) {
      assertThat(RandomBits.at(42, counter)).isEqualTo(reference.nextLong());
    }
  }

  @Test
  void aVectorDoesNotDependOnThePartition() {
    double[] joined =
        ThreadRanks.call(4, comm -> NormalNumbers.fill(RowLayout.even(comm, 11), 5)).stream()
            .flatMapToDouble(Arrays::stream)
            .toArray();
    assertThat(joined)
        .containsExactly(
            LongStream.range(0, 11).mapToDouble(i -> NormalNumbers.at(5, i)).toArray());
  }

  private static double mean(LongToDoubleFunction sample) {
    return LongStream.range(0, SAMPLES).mapToDouble(sample).sum() / SAMPLES;
  }
}
