package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InfoCommandTest {

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0 0                                          | nothing to solve
      3 0                                          | nothing to solve
      3 1; 2 1 5                                   | it is a vector
      2 7; 2 6 5                                   | not square
      2 2                                          | every entry is zero
      2 2; 1 1 1; 2 2 nan                          | NaN or infinity in row 2
      2 2; 1 2 1; 2 1 1                            | add --laplacian
      2 2; 1 1 1; 1 2 -1; 2 1 -1                   | diagonal in row 2: if those are constraints
      2 2; 1 1 -2; 1 2 1; 2 1 1; 2 2 -2            | no need to negate
      2 2; 1 1 -2; 1 2 1; 2 1 1; 2 2 2             | indefinite
      2 2; 1 1 1e30; 1 2 -1; 2 1 -1; 2 2 2         | in row 1, as a penalty does
      2 2; 1 1 1e9; 2 2 1e-3                       | spans 12 orders
      3 3; 1 1 1; 1 2 -1; 2 1 -1; 2 2 1            | constant null vectors: 2
      2 2; 1 1 1; 1 2 -2; 2 1 -1; 2 2 2            | every column sums to zero
      2 2; 1 1 1.000001; 1 2 -1; 2 1 -1; 2 2 1     | nearly singular
      2 2; 1 1 2; 1 2 -1; 2 1 -0.5; 2 2 2          | symmetric in pattern only
      2 2; 1 2 -1; 2 1 1                           | skew-symmetric
      2 2; 1 1 2; 1 2 -1; 2 1 -1.00000000000001; 2 2 2 | symmetric to rounding
      2 2; 1 1 1; 1 2 1; 2 1 1; 2 2 1              | every entry is 1
          1 1; 1 1 4                                   | nothing here should trouble
      """)
  void describesAnyMatrixAlikeOnAnyRanks(String lines, String expected) throws IOException {
    List<String> text = new ArrayList<>(List.of(lines.split("; ")));
    text.set(0, text.getFirst() + " " + (text.size() - 1));
    text.addFirst("%%MatrixMarket matrix coordinate real general");
    Files.write(directory.resolve("a.mtx"), text);
    assertThat(onAnyRanks("info ~a.mtx").out().toString()).contains(expected);
  }

  @Test
  void findsHubsAndTheNullSpaceOfAStar() throws IOException {
    StringBuilder star =
        new StringBuilder("%%MatrixMarket matrix coordinate pattern symmetric\n300 300 299\n");
    IntStream.range(1, 300).forEach(leaf -> star.append("300 ").append(leaf).append('\n'));
    Files.writeString(directory.resolve("star.mtx"), star);
    assertThat(onAnyRanks("info ~star.mtx --laplacian").out().toString())
        .contains(
            "hubs, such as row 300 with 300 entries",
            "2 to 300 entries, median 2",
            "it is singular",
            "weak in 300");
  }

  @ParameterizedTest
  @CsvSource({
    "grains3d:8k, true",
    "aquifers:7k, true",
    "pores:8k, true",
    "social-hub:40k, false",
    "spectral2d:1k, false",
    "p3-tetrahedra:1k, false"
  })
  void namesHighContrastButNotHubsOrHighOrder(String problem, boolean high) throws IOException {
    String said = onAnyRanks("info --problem " + problem).out().toString();
    assertThat(said.contains("high contrast")).as(said).isEqualTo(high);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 1 2e6; 2 1 -1e6; 2 2 1000001; 3 2 -1; 3 3 2            | 6 | 2
      1 1 1e30; 2 1 1e29; 2 2 1e30; 3 2 -1; 3 3 2; 4 3 -1; 4 4 1 | 0 | 0
      1 1 1; 2 1 0; 2 2 2e9; 3 2 -1e9; 3 3 1e9                 | 0 | 0
      """)
  void measuresContrastWithoutPenaltyAndIdentityRows(String lower, double decades, int rows)
      throws IOException {
    String[] entries = lower.split("; ");
    char size = entries[entries.length - 1].charAt(0);
    Files.writeString(
        directory.resolve("a.mtx"),
        "%%%%MatrixMarket matrix coordinate real symmetric\n%s %s %s\n%s\n"
            .formatted(size, size, entries.length, String.join("\n", entries)));
    JsonObject matrix = onAnyRanks("info ~a.mtx").report().getAsJsonObject("matrix");
    assertThat(matrix.get("contrastDecades").getAsDouble()).isEqualTo(decades);
    assertThat(matrix.get("highContrastRows").getAsInt()).isEqualTo(rows);
  }

  @Test
  void aReportDoesNotReplaceTheMatrix() throws IOException {
    Files.writeString(directory.resolve("a.mtx"), "kept");
    assertThat(new InProcess(directory).run(1, "info ~a.mtx --report ~a.mtx"))
        .isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(directory.resolve("a.mtx")).hasContent("kept");
  }

  @TestFactory
  Stream<DynamicTest> agreesWithThePublicManifest() throws IOException {
    Path data = Path.of(System.getProperty("rapnet.data", "no data"));
    assumeTrue(Files.exists(data.resolve("MANIFEST.tsv")), "the public data are not at " + data);
    List<String> lines = Files.readAllLines(data.resolve("MANIFEST.tsv"));
    List<String> headings = List.of(lines.getFirst().split("\t"));

    return lines.stream()
        .skip(1)
        .<UnaryOperator<String>>map(line -> name -> line.split("\t", -1)[headings.indexOf(name)])
        .filter(
            listed ->
                listed.apply("path").matches(".*(\\.mtx(\\.gz)?|\\.npz|00000.*|float..)")
                    && !listed.apply("format").contains("complex"))
        .filter(
            listed ->
                !listed.apply("components").isEmpty() && listed.apply("sum").matches("[-+.e0-9]+"))
        .map(listed -> dynamicTest(listed.apply("path"), () -> check(data, listed)));
  }

  private void check(Path data, UnaryOperator<String> listed) throws IOException {
    JsonObject report =
        new InProcess(directory).report(3, "info " + data.resolve(listed.apply("path")));
    assertThat(report.keySet()).containsExactly("matrix");
    JsonObject matrix = report.getAsJsonObject("matrix");
    assertThat(listed.apply("symmetric"))
        .startsWith(
            switch (matrix.get("symmetry").getAsString()) {
              case "exact" -> "yes";
              case "rounding" -> "to rounding";
              default -> "no";
            });
    JsonObject diagonal = matrix.getAsJsonObject("diagonal");
    assertThat(diagonal.get("sign").getAsString())
        .isEqualTo(
            listed
                .apply("diag_sign")
                .split(" ", -1)[0]
                .replace("+", "positive")
                .replace("-", "negative"));
    assertThat(diagonal.get("zero")).hasToString(listed.apply("zero_diag"));
    assertThat(matrix.get("components")).hasToString(listed.apply("components"));
    String sums = listed.apply("zero_row_sums");
    if (!sums.startsWith("adjacency")) {
      assertThat(matrix.get("zeroSumRows"))
          .hasToString(sums.startsWith("yes") ? listed.apply("rows") : sums.split("[( ]+", -1)[1]);
    }
  }

  private InProcess onAnyRanks(String commandLine) throws IOException {
    InProcess one = new InProcess(directory);
    InProcess three = new InProcess(directory);
    assertThat(one.report(1, commandLine)).isEqualTo(three.report(3, commandLine));
    assertThat(one.out()).hasToString(three.out().toString());
    return one;
  }
}
