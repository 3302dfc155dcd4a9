package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Eigenvalues;
import rapnet.app.gallery.Problem;
import rapnet.app.io.VectorFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.precond.amg.Sample;
import rapnet.threads.Workers;

class EigsCommandTest {
  private static final int STEPS = 50;

  @TempDir private Path folder;

  @Test
  void temporalGraphHasTheSumsOfItsFactorsEigenvalues() throws IOException {
    int nodes = 100;
    Sample whole =
        Sample.gather(
            Problem.parse("temporal-ba:5k")
                .family()
                .generate(new SingleProcess(), Workers.SERIAL, (long) nodes * STEPS, 1));
    Sample base = Sample.empty(nodes);
    for (int row = 0; row < nodes; row++) {
      for (int other = 0; other < row; other++) {
        base.link(row, other, -whole.get(row, other));
      }
    }
    double[] exact =
        Arrays.stream(Eigenvalues.of(base))
            .flatMap(
                value ->
                    IntStream.range(0, STEPS)
                        .mapToDouble(j -> value + 2 - 2 * Math.cos(j * Math.PI / STEPS)))
            .sorted()
            .limit(32)
            .toArray();

    JsonObject report =
        new InProcess(folder)
            .report(
                2, "eigs --problem temporal-ba:5k -k 32 --tol 1e-6 --partition nonzeros -o ~x.mtx");
    double[] values = numbers(report, "eigenvalues");
    assertThat(values).containsExactly(exact, within(1e-9));
    assertThat(report.keySet()).contains("converged", "reason", "setupSeconds", "method", "matrix");
    double[][] vectors =
        VectorFiles.read(
            RowLayout.even(new SingleProcess(), whole.size()), folder.resolve("x.mtx"));
    for (int pair = 0; pair < 32; pair++) {
      double value = values[pair];
      double[] scaled = Arrays.stream(vectors[pair]).map(entry -> value * entry).toArray();
      assertThat(Sample.norm(vectors[pair])).isCloseTo(1, within(1e-12));
      assertThat(Sample.norm(whole.residual(scaled, vectors[pair])))
          .isLessThan(1e-6)
          .isCloseTo(numbers(report, "residuals")[pair], within(1e-13));
    }
  }

  @Test
  void takesAGraphWithIsolatedVerticesOnScatteredRanks() throws IOException {
    int ring = 120;
    StringBuilder graph = new StringBuilder("%%MatrixMarket matrix coordinate pattern symmetric\n");
    graph.append("122 122 120\n120 1\n");
    IntStream.range(1, ring).forEach(node -> graph.append((node + 1) + " " + node + "\n"));
    Files.writeString(folder.resolve("ring.mtx"), graph);
    Files.write(
        folder.resolve("owners"), IntStream.range(0, 122).mapToObj(row -> "" + row % 3).toList());
    double lowest = 1 - Math.cos(2 * Math.PI / ring);
    InProcess rapnet = new InProcess(folder);

    String command = "eigs ~ring.mtx --laplacian --partition ~owners ";
    JsonObject cold = rapnet.report(3, command + "-k 5 -o ~x.mtx");
    assertThat(numbers(cold, "eigenvalues"))
        .containsExactly(new double[] {0, 0, 0, 2 * lowest, 2 * lowest}, within(1e-12));
    JsonObject warm =
        rapnet.report(3, command + "-k 2 --normalised --skip-zero-modes --guess ~x.mtx");
    assertThat(numbers(warm, "eigenvalues"))
        .containsExactly(new double[] {lowest, lowest}, within(1e-12));
    assertThat(warm.get("iterations").getAsInt()).isLessThan(cold.get("iterations").getAsInt());
  }

  @ParameterizedTest
  @CsvSource({"--max-iterations 1, max-iterations", "--time-limit 0, time-limit"})
  void reportsARunThatEndsEarly(String limit, String reason) throws IOException {
    InProcess rapnet = new InProcess(folder);
    assertThat(rapnet.run(2, "eigs --problem poisson2d:400 -k 3 --report ~report.json " + limit))
        .isEqualTo(ExitStatus.NOT_CONVERGED);
    assertThat(rapnet.report().get("reason").getAsString()).isEqualTo(reason);
    assertThat(numbers(rapnet.report(), "eigenvalues")).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "--problem poisson2d:100 -k 0, -k must be at least 1",
    "--problem poisson2d:100 -k 101, from 1 to the matrix's 100 rows",
    "--problem poisson2d:100 -k 1 --backend cpu --device 0, do not go with",
    "--problem poisson2d:100 -k 1 -o ~a.mtx --report ~a.mtx, named twice"
  })
  void refusesBadUsage(String arguments, String message) {
    InProcess rapnet = new InProcess(folder);
    assertThat(rapnet.run(2, "eigs " + arguments)).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(rapnet.err().toString()).contains(message).hasLineCount(1);
  }

  private static double[] numbers(JsonObject report, String name) {
    return report.getAsJsonArray(name).asList().stream()
        .mapToDouble(JsonElement::getAsDouble)
        .toArray();
  }
}
