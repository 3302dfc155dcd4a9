package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.app.io.VectorFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.partition.Metis;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PartitionOptionTest {
  private static final int ROWS = 8000;

  @TempDir Path directory;
  private InProcess program;

  @BeforeEach
  void start() {
    assumeTrue(Metis.isInstalled(), "METIS is not installed");
    program = new InProcess(directory);
  }

  @ParameterizedTest
  @CsvSource({
    "geometric2d, 64, metis, --method agg --krylov cg",
    "geometric2d, 2, nonzeros, --method agg --krylov none",
    "geometric2d, 9, file, --method agg --krylov gmres",
    "geometric2d, 5, metis, --method rapnet --krylov none",
    "poisson3d, 64, rows, --method agg --krylov none",
    "poisson3d, 13, file, --method sa --krylov cg",
    "poisson3d, 6, metis, --method rapnet --model general",
    "geometric3d, 7, metis, --method spsa",
    "social-hub, 16, nonzeros, --method agg",
    "social-hub, 3, metis, --method auto"
  })
  void neitherIterationsNorSolutionDependOnThePartition(
      String family, int ranks, String partitioner, String options) throws IOException {
    Random random = new Random(ranks);
    Files.write(
        directory.resolve("parts"), random.ints(ROWS, 0, ranks).mapToObj(String::valueOf).toList());
    String solve =
        "solve --problem %s:%d --fallback off -o ~x.mtx %s".formatted(family, ROWS, options);
    JsonObject alone = program.report(1, solve);
    double[] expected = solution();

    JsonObject spread =
        program.report(ranks, solve + " --partition " + partitioner.replace("file", "~parts"));

    assertThat(partition(spread, "method").getAsString()).isEqualTo(partitioner);
    assertThat(spread.get("iterations").getAsInt())
        .isCloseTo(alone.get("iterations").getAsInt(), within(1));
    assertThat(levels(spread, "rows")).isEqualTo(levels(alone, "rows"));
    assertThat(solution()).containsExactly(expected, within(1e-3));
  }

  @Test
  void aDeepHierarchyVisitsEachLevelOnceOnAnyRanks() throws IOException {
    String solve = "solve --problem poisson2d:500k --tol 1e-5 --rhs random --profile";
    JsonObject alone = program.report(1, solve);
    JsonObject spread = program.report(5, solve);

    int iterations = alone.get("iterations").getAsInt();
    assertThat(spread.get("iterations").getAsInt()).isEqualTo(iterations);
    assertThat(levels(spread, "rows")).isEqualTo(levels(alone, "rows")).hasSizeGreaterThan(5);
    assertThat(phase(alone, "coarsest").get("calls").getAsInt()).isEqualTo(iterations);
  }

  /** Large enough to be aggregated before METIS sees it. */
  @ParameterizedTest
  @CsvSource({"auto, bisection", "metis, metis"})
  void aPartitionerCutsTheHaloOfARandomNumberingTenfold(String asked, String run)
      throws IOException {
    assumeTrue(!run.equals("metis") || Metis.isInstalled(), "METIS is not installed");
    String solve = "solve --problem geometric2d:80k --tol 0.1 --partition ";
    JsonObject blocks = program.report(4, solve + "nonzeros");
    JsonObject parts = program.report(4, solve + asked);

    assertThat(partition(parts, "method").getAsString()).isEqualTo(run);
    assertThat(partition(parts, "imbalance").getAsDouble()).isLessThan(1.05);
    assertThat(10 * partition(parts, "totalHalo").getAsLong())
        .isLessThan(partition(blocks, "totalHalo").getAsLong());
  }

  @Test
  void slabsOfAGridHaveTheCutAndHaloOfTheirPlanes() throws IOException {
    JsonObject report = program.report(4, "solve --problem poisson3d:8000 --profile");

    assertThat(report.get("partition"))
        .isEqualTo(
            JsonParser.parseString(
                "{method: rows, edgeCut: 2400, imbalance: %s, maxHalo: 800, totalHalo: 2400, maxNeighbours: 2}"
                    .formatted(4 * 13_600.0 / 53_600)));
    assertThat(levels(report, "ranks"))
        .startsWith(4L)
        .endsWith(1L)
        .isSortedAccordingTo(Comparator.reverseOrder());
    JsonObject smoothing = phase(report, "smooth");
    // Of four sweeps a cycle, three need a product, and send each value of the halo as a float.
    long cycles = report.get("iterations").getAsLong();
    assertThat(smoothing.get("messages").getAsLong()).isEqualTo(3 * 6 * cycles);
    assertThat(smoothing.get("bytes").getAsLong()).isEqualTo(3 * 2400 * Float.BYTES * cycles);
    assertThat(program.out().toString()).contains("edge cut 2,400", "max/min");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nonzeros", "metis"})
  void hubsDoNotPileUpOnOneRank(String partitioner) throws IOException {
    String solve = "solve --problem social-hub:20k --tol 0.1 --partition ";
    assertThat(partition(program.report(8, solve + "rows"), "imbalance").getAsDouble())
        .isGreaterThan(2);
    assertThat(partition(program.report(8, solve + partitioner), "imbalance").getAsDouble())
        .isLessThan(1.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nonzeros", "metis"})
  void moreRanksThanRows(String partitioner) throws IOException {
    JsonObject report = program.report(7, "solve --problem poisson2d:4 --partition " + partitioner);
    assertThat(report.get("relativeResidual").getAsDouble()).isLessThan(1e-8);
  }

  private double[] solution() {
    return VectorFiles.read(RowLayout.even(new SingleProcess(), ROWS), directory.resolve("x.mtx"))[
        0];
  }

  private static JsonElement partition(JsonObject report, String field) {
    return report.getAsJsonObject("partition").get(field);
  }

  private static List<Long> levels(JsonObject report, String field) {
    return report.getAsJsonArray("levels").asList().stream()
        .map(level -> level.getAsJsonObject().get(field).getAsLong())
        .toList();
  }

  /** On the finest level that has it. */
  private static JsonObject phase(JsonObject report, String name) {
    return report.getAsJsonArray("profile").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(line -> line.get("phase").getAsString().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
