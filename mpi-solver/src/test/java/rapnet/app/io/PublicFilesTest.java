package rapnet.app.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Every file of the public collection either gives its listed figures or is refused by name. */
class PublicFilesTest {
  /** From the manifest's words for a fault to ours. */
  private static final Map<String, String> CAUSES =
      Map.ofEntries(
          Map.entry("banner|with a space", "banner"),
          Map.entry("unknown", "unknown"),
          Map.entry("not a number", "is not a number"),
          Map.entry("negative", "is negative"),
          Map.entry("(row|column) (index )?-?\\d", "is outside"),
          Map.entry("more entries", "more entries"),
          Map.entry("fewer entries", "ends after"),
          Map.entry("no size line", "size line"),
          Map.entry("entry lacks", "is missing"),
          Map.entry("extra field", "extra field"),
          Map.entry("tar archive", "tar archive"));

  @TestFactory
  Stream<DynamicTest> manifest() throws IOException {
    Path data = Path.of(System.getProperty("rapnet.data", "no data"));
    Path manifest = data.resolve("MANIFEST.tsv");
    assumeTrue(Files.exists(manifest), "the public data are not at " + data);
    List<List<String>> table =
        Files.readAllLines(manifest).stream().map(line -> List.of(line.split("\t", -1))).toList();
    List<String> headings = table.getFirst();
    assertThat(table).hasSizeGreaterThan(1);
    return table.stream()
        .skip(1)
        .filter(row -> !row.getLast().equals("figures on the rank 0 row"))
        .map(
            row ->
                dynamicTest(
                    row.getFirst(),
                    () ->
                        check(
                            data.resolve(row.getFirst()),
                            name -> row.get(headings.indexOf(name)))));
  }

  private static void check(Path file, UnaryOperator<String> listed) {
    String expected = listed.apply("expected");
    if (expected.contains("invalid")) {
      String[] causes =
          CAUSES.keySet().stream()
              .filter(words -> Pattern.compile(words).matcher(expected).find())
              .map(CAUSES::get)
              .toArray(String[]::new);
      assertThat(causeOfRefusal(file)).containsAnyOf(causes);
    } else if (listed.apply("format").contains("complex")) {
      assertThat(causeOfRefusal(file)).contains("complex");
    } else {
      checkFigures(Reading.matrix(file), listed);
    }
  }

  /** Without the file's name, which often gives the cause away. */
  private static String causeOfRefusal(Path file) {
    String message = Reading.refusal(file);
    assertThat(message).startsWith(file.toString());
    return message.substring(file.toString().length());
  }

  private static void checkFigures(Reading.Matrix matrix, UnaryOperator<String> listed) {
    assertThat(matrix.rows()).isEqualTo(Long.parseLong(listed.apply("rows")));
    assertThat(matrix.columns()).isEqualTo(Long.parseLong(listed.apply("cols")));
    double[] values = matrix.entries().stream().mapToDouble(Reading.Entry::value).toArray();
    if (!listed.apply("format").matches(".*(array|vector).*")) {
      assertThat(values.length).isEqualTo(Integer.parseInt(listed.apply("nnz")));
    }
    double sum = Arrays.stream(values).sum();
    double norm = Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    if (listed.apply("frobenius").equals("inf")) {
      assertThat(norm).isInfinite();
      assertThat(sum).isNaN();
      return;
    }
    assertThat(norm).isCloseTo(Double.parseDouble(listed.apply("frobenius")), within(1e-12 * norm));
    assertThat(sum).isCloseTo(Double.parseDouble(listed.apply("sum")), within(1e-12 * norm));
  }
}
