package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a solve shows beside its outcome: monitor, plot, warnings and advice. */
class FeedbackTest {
  private static final String SOLVE = "solve --problem poisson2d:900 ";
  private static final String BANNER = "%%MatrixMarket matrix coordinate real general\n";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"1, random", "3, random", "2, random:8"})
  void watchingChangesNothingAndShowsEachIteration(int ranks, String rightSide) throws Exception {
    String command = SOLVE + "--rhs " + rightSide;
    JsonObject plain = new InProcess(directory).report(ranks, command);
    InProcess shell = new InProcess(directory);
    JsonObject watched = shell.report(ranks, command + " --monitor --plot ~p.svg --repeat 2");
    assertThat(watched.get("relativeResidual")).isEqualTo(plain.get("relativeResidual"));
    assertThat(watched.getAsJsonArray("advice")).isEmpty();
    assertThat(monitored(shell))
        .isEqualTo(IntStream.rangeClosed(1, plain.get("iterations").getAsInt()).boxed().toList());
    assertThat(plotted())
        .contains("converged at iteration " + plain.get("iterations"), "tolerance");
  }

  @Test
  void eigsIsWatchedToo() throws Exception {
    InProcess shell = new InProcess(directory);
    JsonObject report =
        shell.report(2, "eigs --problem poisson2d:400 -k 2 --monitor --plot ~p.svg");
    assertThat(monitored(shell)).hasSize(report.get("iterations").getAsInt());
    assertThat(plotted()).contains("pair 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --max-iterations 5                            | it needs about      | --fallback
      --max-iterations 0 -o ~x.mtx                  | --guess             | add -o
      --time-limit 0                                | used all of it      | --guess
      --tol 1e-20 --fallback off                    | use --tol 1e-1      | --method
      --method jacobi --krylov none --fallback off  | leave out --method  | --restart
      --method jacobi --krylov gmres --restart 1 --fallback off --max-iterations 200 | --restart 200 | --krylov
      """)
  void aFailureSaysWhatToTryAndIsStillPlotted(String options, String wanted, String unwanted)
      throws Exception {
    InProcess shell = new InProcess(directory);
    assertThat(shell.run(2, SOLVE + options + " --report ~report.json --plot ~p.svg"))
        .isEqualTo(ExitStatus.NOT_CONVERGED);
    assertThat(shell.report().get("advice").toString()).contains(wanted).doesNotContain(unwanted);
    assertThat(shell.out().toString()).contains("advice    ", wanted);
    assertThat(plotted()).contains(shell.report().get("reason").getAsString());
  }

  @Test
  void anInconsistentSystemSuggestsTheProjectionOnce() throws IOException {
    Files.writeString(directory.resolve("a.mtx"), BANNER + "2 2 4\n1 1 1\n1 2 -1\n2 1 -1\n2 2 1\n");
    Files.writeString(directory.resolve("b.mtx"), BANNER + "2 1 1\n1 1 1\n");
    String command = "solve ~a.mtx --rhs ~b.mtx --report ~report.json";
    InProcess shell = new InProcess(directory);
    assertThat(shell.run(2, command)).isOne();
    assertThat(shell.report().get("advice").toString()).contains("--project");
    assertThat(shell.run(2, command + " --project")).isOne();
    assertThat(shell.report().get("advice").toString()).doesNotContain("--project");
    assertThat(shell.report().get("projectedResidual").getAsDouble()).isLessThan(1e-8);
  }

  @Test
  void cgOnAnIndefiniteMatrixSuggestsGmres() throws IOException {
    Files.writeString(directory.resolve("a.mtx"), BANNER + "2 2 4\n1 1 1\n1 2 2\n2 1 2\n2 2 1.5\n");
    Files.writeString(directory.resolve("b.mtx"), BANNER + "2 1 2\n1 1 1\n2 1 -1\n");
    InProcess shell = new InProcess(directory);
    assertThat(shell.run(1, "solve ~a.mtx --rhs ~b.mtx --method jacobi --krylov cg --fallback off"))
        .isOne();
    assertThat(shell.out().toString()).contains("use --krylov gmres", "leave out --fallback off");
  }

  @ParameterizedTest
  @CsvSource({
    "--plot ~p.png, should end in .svg",
    "--plot ~p.svg --guess ~p.svg, named twice",
    "--plot ~p.svg --report ~p.svg, named twice",
    "--plot ~no/p.svg, no/p.svg"
  })
  void aBadPlotNameIsRefusedBeforeTheWork(String options, String cause) {
    InProcess shell = new InProcess(directory);
    assertThat(shell.run(2, SOLVE + options)).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(shell.err().toString()).contains(cause);
    assertThat(shell.out().toString()).isEmpty();
  }

  @Test
  void aNameStaysTextAndOneTriangleIsWarnedOf() throws Exception {
    String name = "<a>&\"\033[2J\nforged.mtx";
    InProcess shell = new InProcess(directory);
    assertThat(shell.run(1, "solve ~" + name)).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(shell.err().toString())
        .hasLineCount(1)
        .contains("\\u001b[2J")
        .doesNotContain("\033");

    Files.writeString(directory.resolve(name), BANNER + "2 2 3\n1 1 2\n2 1 -1\n2 2 2\n");
    assertThat(shell.report(1, "solve --plot ~p.svg ~" + name).get("warnings").toString())
        .contains("triangle");
    assertThat(
            shell.report(1, "info ~" + name).getAsJsonObject("matrix").get("warnings").toString())
        .contains("triangle");
    assertThat(shell.out().toString()).contains("warning   ").doesNotContain("\033", "\nforged");
    assertThat(plotted()).contains("<a>&\"\\u001b[2J\\nforged.mtx");
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void theLocaleChangesNoNumber(String tag) throws IOException {
    String expected = everythingShown();
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertThat(everythingShown()).isEqualTo(expected);
    } finally {
      Locale.setDefault(usual);
    }
  }

  private String everythingShown() throws IOException {
    InProcess shell = new InProcess(directory);
    shell.run(1, SOLVE + "--method agg --monitor --plot ~p.svg --max-iterations 4");
    JsonObject facts = shell.report(1, "info --problem poisson2d:900");
    return shell.out().toString().replaceAll("(?m)^time .*", "")
        + facts
        + Files.readString(directory.resolve("p.svg"));
  }

  private static List<Integer> monitored(InProcess shell) {
    return Pattern.compile("(?m)^ {5,}([0-9]+) [0-9]\\.[0-9]{6}e")
        .matcher(shell.out().toString())
        .results()
        .map(line -> Integer.valueOf(line.group(1)))
        .toList();
  }

  private String plotted() throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(directory.resolve("p.svg").toFile())
        .getDocumentElement()
        .getTextContent();
  }
}
