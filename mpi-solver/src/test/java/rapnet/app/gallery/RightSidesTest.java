package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

class RightSidesTest {
  @ParameterizedTest
  @CsvSource({
    "POISSON_2D, RANDOM",
    "DELAUNAY_2D, RANDOM",
    "WATTS_STROGATZ, RANDOM",
    "DELAUNAY_2D, MANUFACTURED"
  })
  void ranksDoNotChangeABit(Family family, RightSides.Kind kind) {
    double[] serial = lastColumn(family, kind, 1);
    assertThat(lastColumn(family, kind, 2)).isEqualTo(serial);
    assertThat(lastColumn(family, kind, 7)).isEqualTo(serial);
  }

  @Test
  void aSingularMatrixGetsTheSameNumbersLessTheirMean() {
    double[] drawn = lastColumn(Family.POISSON_2D, RightSides.Kind.RANDOM, 1);
    double mean = Arrays.stream(drawn).average().orElseThrow();
    assertThat(lastColumn(Family.DELAUNAY_2D, RightSides.Kind.RANDOM, 3))
        .containsExactly(Arrays.stream(drawn).map(value -> value - mean).toArray(), within(2e-15));
  }

  private static double[] lastColumn(Family family, RightSides.Kind kind, int ranks) {
    return ThreadRanks.call(
            ranks,
            comm -> {
              DistributedMatrix matrix = family.generate(comm, Workers.SERIAL, 2500, 1);
              return new RightSides(kind, 2).generate(Workers.SERIAL, matrix, 4)[1];
            })
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
