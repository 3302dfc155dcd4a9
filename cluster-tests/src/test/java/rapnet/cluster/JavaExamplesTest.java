package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the Java examples in a plain JVM. */
class JavaExamplesTest {
  @ParameterizedTest
  @CsvSource({"ALONE, 1, whole, 1", "MPI, 3, whole, 3", "MPI, 3, split, 1 2"})
  void heatConvergesAtSecondOrder(Mode mode, int ranks, String groups, String sizes) {
    for (String[] words : linesOf("Heat", Cluster.of(mode, ranks), groups, sizes)) {
      assertThat(Double.parseDouble(words[3])).as("error").isLessThan(1e-3);
      assertThat(Double.parseDouble(words[5])).as("order").isCloseTo(2, within(0.05));
    }
  }

  @ParameterizedTest
  @CsvSource({"ALONE, 1, whole, 1", "MPI, 3, whole, 3", "MPI, 3, split, 1 2"})
  void aRingIsEmbeddedAsAPolygon(Mode mode, int ranks, String groups, String sizes) {
    double step = 2 * Math.PI / 1000;
    double exact = 1 - (Math.cos(step) + Math.cos(2 * step)) / 2;
    for (String[] words : linesOf("SpectralEmbedding", Cluster.of(mode, ranks), groups, sizes)) {
      assertThat(Double.parseDouble(words[3])).as("eigenvalue").isCloseTo(exact, within(1e-14));
      assertThat(Double.parseDouble(words[5])).as("error").isLessThan(1e-7);
    }
  }

  /** The words of each group's line, which begins with the group's size. */
  private static List<String[]> linesOf(
      String example, Cluster cluster, String groups, String sizes) {
    List<String[]> lines =
        run(cluster, example, groups).lines().sorted().map(line -> line.split(" ")).toList();
    assertThat(lines).extracting(words -> words[1]).containsExactly(sizes.split(" "));
    return lines;
  }

  private static String run(Cluster cluster, String example, String argument) {
    Finished job =
        cluster.program(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            example,
            argument);
    assertThat(job.status()).as("status of %s", job).isZero();
    return job.stdout();
  }
}
