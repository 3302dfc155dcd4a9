package rapnet.app.info;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import rapnet.comm.ThreadRanks;

class ExactSumTest {
  @Test
  void isTheTrueSumRoundedOnceOnAnyRanks() {
    Random random = new Random(5);
    for (int spread : new int[] {1, 60, 1000}) {
      double[] terms = new double[200];
      Arrays.setAll(terms, _ -> Math.scalb(random.nextGaussian(), random.nextInt(-spread, spread)));
      BigDecimal exact =
          Arrays.stream(terms).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
      assertThat(List.of(sum(1, terms), sum(3, terms))).containsOnly(exact.doubleValue());
    }
  }

  @Test
  void coversTheEndsOfTheRange() {
    assertThat(
            sum(
                2,
                Double.MAX_VALUE,
                Double.MAX_VALUE,
                -Double.MIN_VALUE,
                -Double.MAX_VALUE,
                -Double.MAX_VALUE))
        .isEqualTo(-Double.MIN_VALUE);
    assertThat(sum(2, Double.MAX_VALUE, Double.MAX_VALUE)).isInfinite();
    assertThat(sum(2, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY)).isNaN();
  }

  private static double sum(int ranks, double... terms) {
    return ThreadRanks.call(
            ranks,
            comm -> {
              ExactSum sum = new ExactSum();
              for (int i = comm.rank(); i < terms.length; i += ranks) {
                sum.add(terms[i]);
              }
              return sum.total(comm);
            })
        .getFirst();
  }
}
