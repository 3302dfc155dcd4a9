package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.SingleProcess;
import rapnet.random.NormalNumbers;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

class GraphFamiliesTest {
  /** The entries a row are those of the paper's table of results. */
  @ParameterizedTest
  @CsvSource({
    "GEOMETRIC_3D, 16.4, false",
    "WATTS_STROGATZ, 7, false",
    "TEMPORAL_BA, 7, true",
    "SOCIAL_HUB, 10.3, true"
  })
  void isALaplacianAsDenseAsThePapers(Family family, double perRow, boolean unitWeights) {
    CsrMatrix matrix = generate(family, 10_000, 1);
    assertThat(matrix.rows()).isEqualTo(10_000);
    assertThat(matrix.entries() / 10_000.0).isCloseTo(perRow, within(0.15));
    assertLaplacian(matrix);
    double[] weights = Arrays.stream(matrix.value()).filter(v -> v < 0).map(v -> -v).toArray();
    assertThat(Arrays.stream(weights).max().orElseThrow()).isLessThanOrEqualTo(1);
    assertThat(Arrays.stream(weights).average().orElseThrow())
        .isCloseTo(unitWeights ? 1 : 0.5, within(unitWeights ? 0 : 0.01));
    assertThat(Arrays.equals(matrix.transpose().value(), matrix.value())).isEqualTo(unitWeights);
    assertThat(generate(family, 10_000, 2).column()).isNotEqualTo(matrix.column());
  }

  @Test
  void tinyRingsAreRewiredWithoutRepeatingAnEdge() {
    for (int seed = 0; seed < 300; seed++) {
      int rows = WattsStrogatz.FEWEST_NODES + seed % 3;
      CsrMatrix matrix = generate(Family.WATTS_STROGATZ, rows, seed);
      assertThat(matrix.entries()).isEqualTo(7 * rows);
      assertLaplacian(matrix);
    }
  }

  @Test
  void oneRingEdgeInAHundredIsAShortcut() {
    int rows = 50_000;
    CsrMatrix matrix = generate(Family.WATTS_STROGATZ, rows, 1);
    long shortcutEnds =
        IntStream.range(0, rows)
            .flatMap(row -> columns(matrix, row).map(other -> Math.floorMod(other - row, rows)))
            .filter(gap -> gap > 3 && gap < rows - 3)
            .count();
    assertThat(shortcutEnds / (6.0 * rows)).isCloseTo(0.01, within(0.001));
  }

  /** A wave in time times any vector v on the base graph L maps to the wave times (L + s) v. */
  @Test
  void temporalSpectrumIsTheSumOfTheBaseGraphsAndAPaths() {
    int nodes = 40;
    CsrMatrix matrix = generate(Family.TEMPORAL_BA, 50 * nodes - 20, 1);
    double[] still = new double[50 * nodes];
    Arrays.setAll(still, row -> NormalNumbers.at(1, row % nodes));
    double[] baseProduct = matrix.multiply(still);
    double frequency = 7 * Math.PI / 50;
    double[] wave = new double[still.length];
    Arrays.setAll(wave, row -> Math.cos(frequency * (Math.floorDiv(row, nodes) + 0.5)));
    double[] x = new double[still.length];
    Arrays.setAll(x, row -> wave[row] * still[row]);
    double shift = 2 - 2 * Math.cos(frequency);
    double[] expected = new double[still.length];
    Arrays.setAll(expected, row -> wave[row] * baseProduct[row % nodes] + shift * x[row]);
    assertThat(matrix.multiply(x)).containsExactly(expected, within(1e-12));
  }

  /** Preferential attachment leaves half of the nodes with two edges; uniform leaves a third. */
  @Test
  void temporalBaseGraphIsScaleFree() {
    int nodes = 4000;
    CsrMatrix matrix = generate(Family.TEMPORAL_BA, 50 * nodes, 1);
    int[] degree = IntStream.range(0, nodes).map(row -> matrix.rowLength(row) - 2).toArray();
    assertThat(Arrays.stream(degree).sum()).isEqualTo(4 * (nodes - 2));
    assertThat(Arrays.stream(degree).filter(d -> d == 2).count() / (double) nodes)
        .isCloseTo(0.5, within(0.03));
  }

  @Test
  void hubsShareOneHalfOfAGeometricGraph() {
    int points = 4000;
    CsrMatrix matrix = generate(Family.SOCIAL_HUB, points + 5, 3);
    CsrMatrix base = generate(Family.GEOMETRIC_2D, points, 3);
    for (int row = 0; row < points; row++) {
      assertThat(columns(matrix, row).filter(other -> other < points).toArray())
          .isEqualTo(columns(base, row).toArray());
    }
    Set<Integer> followers = new HashSet<>();
    for (int hub = points; hub < points + 5; hub++) {
      assertThat(matrix.rowLength(hub) - 1).isEqualTo(1300);
      columns(matrix, hub).filter(other -> other < points).forEach(followers::add);
    }
    assertThat(followers).hasSizeBetween(1970, 2000);
  }

  private static void assertLaplacian(CsrMatrix matrix) {
    // The transpose's rows are sorted, so this holds for a sorted, symmetric pattern only.
    assertThat(matrix.transpose().column()).isEqualTo(matrix.column());
    for (int row = 0; row < matrix.rows(); row++) {
      assertThat(columns(matrix, row).distinct().count()).isEqualTo(matrix.rowLength(row));
      assertThat(matrix.value()[matrix.find(row, row)]).isPositive();
    }
    double[] ones = new double[matrix.rows()];
    Arrays.fill(ones, 1);
    assertThat(matrix.multiply(ones)).containsExactly(new double[ones.length], within(1e-12));
  }

  private static IntStream columns(CsrMatrix matrix, int row) {
    return Arrays.stream(matrix.column(), matrix.rowStart()[row], matrix.rowStart()[row + 1]);
  }

  private static CsrMatrix generate(Family family, int rows, long seed) {
    return family.generate(new SingleProcess(), Workers.SERIAL, rows, seed).local();
  }
}
