package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.precond.amg.Sample;

/** Hard systems as files, where the outcome is a status, a line and a report. */
class HardFilesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void penaltyRowsAndRoundingAreNamed(int ranks) throws IOException {
    InProcess shell = new InProcess(directory);
    write("penalty.mtx", Sample.grid(14, 1).add(0, 0, 1e30));
    JsonObject report = shell.report(ranks, "solve ~penalty.mtx --method agg");
    assertThat(report.get("otherRowsResidual").getAsDouble()).isBetween(1e-12, 1e-8);
    assertThat(shell.out().toString()).contains("without the penalty rows");

    write("jumps.mtx", Sample.held(14, 1e8));
    assertThat(shell.run(ranks, "solve ~jumps.mtx --rhs ones --report ~report.json")).isOne();
    assertThat(shell.report().get("reason").getAsString()).isEqualTo("stagnated");
    assertThat(shell.report().get("attainableResidual").getAsDouble()).isBetween(1e-8, 1e-4);
    assertThat(shell.out().toString()).contains("double precision allows");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aDirectedGraphIsRefusedThenSolvedThenProjected(int ranks) throws IOException {
    // Two of its four vertices are sinks.
    write("graph.mtx", Sample.empty(4).add(0, 1, 1).add(1, 0, 1).add(0, 2, 1).add(1, 3, 2));
    InProcess shell = new InProcess(directory);
    assertThat(shell.run(ranks, "solve ~graph.mtx")).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(shell.err().toString()).hasLineCount(1).contains("--laplacian");
    assertThat(shell.run(ranks, "solve ~graph.mtx --laplacian --rhs random")).isZero();

    for (String option : List.of("", " --project")) {
      assertThat(
              shell.run(
                  ranks, "solve ~graph.mtx --laplacian --rhs ones --report ~report.json" + option))
          .isOne();
      JsonObject report = shell.report();
      assertThat(report.get("converged").getAsBoolean()).isFalse();
      assertThat(report.get("reason").getAsString()).isEqualTo("inconsistent");
      assertThat(report.get("inconsistency").getAsDouble())
          .isCloseTo(Math.sqrt(0.5), within(1e-12));
      assertThat(report.get("projectedResidual").isJsonNull()).isEqualTo(option.isEmpty());
    }
  }

  private void write(String name, Sample matrix) throws IOException {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < matrix.size(); row++) {
      for (Map.Entry<Integer, Double> entry : matrix.rows().get(row).entrySet()) {
        lines.add((row + 1) + " " + (entry.getKey() + 1) + " " + entry.getValue());
      }
    }
    lines.addFirst(matrix.size() + " " + matrix.size() + " " + lines.size());
    lines.addFirst("%%MatrixMarket matrix coordinate real general");
    Files.write(directory.resolve(name), lines);
  }
}
