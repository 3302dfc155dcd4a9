package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.app.io.MatrixFiles;
import rapnet.app.io.VectorFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.model.ModelFormat;
import rapnet.model.Models;
import rapnet.precond.amg.Sample;
import rapnet.threads.Workers;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SolveCommandTest {
  @TempDir Path directory;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void solvesAGeneratedFileAndResumesFromItsSolution(int ranks) throws IOException {
    assertThat(run(ranks, "generate poisson2d:400 -o ~a.mtx.gz")).isZero();
    assertThat(run(ranks, "solve ~a.mtx.gz --rhs ones -o ~x.mtx --report ~report.json")).isZero();
    DistributedMatrix matrix =
        MatrixFiles.read(new SingleProcess(), Workers.SERIAL, directory.resolve("a.mtx.gz"));
    double[] x = VectorFiles.read(matrix.rows(), directory.resolve("x.mtx"))[0];
    double residual =
        Sample.norm(Arrays.stream(matrix.multiply(x)).map(value -> 1 - value).toArray()) / 20;
    JsonObject report = report();
    assertThat(report.keySet())
        .contains(
            "converged reason iterations relativeResidual setupSeconds solveSeconds operatorComplexity method model comm backend ranks threads fallbacks matrix"
                .split(" "));
    assertThat(report.get("converged").getAsBoolean()).isTrue();
    assertThat(report.get("relativeResidual").getAsDouble())
        .isLessThan(1e-8)
        .isCloseTo(residual, within(1e-12));
    assertThat(report.get("ranks").getAsInt()).isEqualTo(ranks);
    assertThat(report.get("threads").getAsInt()).isEqualTo(1);
    assertThat(report.get("method").getAsString()).isEqualTo("jacobi");
    assertThat(report.get("model").isJsonNull()).isTrue();
    assertThat(report.getAsJsonArray("fallbacks")).isEmpty();
    JsonObject facts = report.getAsJsonObject("matrix");
    double[] values = matrix.local().value();
    assertThat(
            Stream.of("rows", "nonzeros", "sum", "frobenius")
                .mapToDouble(key -> facts.get(key).getAsDouble())
                .toArray())
        .containsExactly(
            new double[] {400, values.length, Arrays.stream(values).sum(), Sample.norm(values)},
            within(1e-9));
    assertThat(out.toString()).containsOnlyOnce("converged after");

    assertThat(run(ranks, "solve ~a.mtx.gz --rhs ones --guess ~x.mtx --report ~report.json"))
        .isZero();
    assertThat(report().get("iterations").getAsInt()).isZero();
    assertThat(err.toString()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--method rapnet, 0, converged",
    "--rhs random:2 --repeat 2, 0, converged",
    "--max-iterations 2, 1, max-iterations",
    "--time-limit 0, 1, time-limit",
    "--rhs ones, 1, inconsistent"
  })
  void theStatusAndTheReportAgree(String options, int status, String reason) throws IOException {
    assertThat(run(2, "solve --problem geometric2d:300 --report ~report.json " + options))
        .isEqualTo(status);
    assertThat(report().get("reason").getAsString()).isEqualTo(reason);
    assertThat(report().get("converged").getAsBoolean()).isEqualTo(status == 0);
  }

  @ParameterizedTest
  @CsvSource({
    "solve, 2, either a MATRIX",
    "solve ~absent.mtx, 2, absent.mtx",
    "solve ~a.mtx --tol 2, 2, tolerance",
    "solve ~a.mtx --method magic, 2, --method",
    "solve ~a.mtx --levels 0, 2, levels",
    "solve ~a.mtx --model absent, 2, absent",
    "solve ~a.mtx --method agg --model geometric2d, 2, takes no model",
    "solve ~a.mtx -o ~a.mtx, 2, named twice",
    "solve ~a.mtx --guess ~a.mtx, 2, 9 columns",
    "solve ~a.mtx --report ~absent/report.json, 2, absent",
    "solve ~a.mtx --sweeps 2000000000 --time-limit 1, 2, sweeps must be from 1 to 100000",
    "solve ~a.mtx --partition scotch, 2, 'auto, rows, nonzeros, bisection, metis or a file'",
    "solve ~a.mtx --partition ~a.mtx, 2, a.mtx",
    "generate cube:10 -o ~b.mtx, 2, cube",
    "generate poisson2d:9, 2, --output"
  })
  void aMistakeIsOneLine(String commandLine, int status, String message) {
    assertThat(run(1, "generate poisson2d:9 -o ~a.mtx")).isZero();
    assertThat(run(3, commandLine)).isEqualTo(status);
    assertThat(err.toString()).hasLineCount(1).startsWith("rapnet: ").contains(message);
  }

  @Test
  void aStoredRightSideIsUsedUnlessAnotherIsGiven() throws IOException {
    assertThat(run(1, "generate poisson2d:9 -o ~a.petsc")).isZero();
    assertThat(run(1, "solve ~a.petsc --rhs ones -o ~b.petsc")).isZero();
    byte[] vector = Files.readAllBytes(directory.resolve("b.petsc"));
    Files.write(directory.resolve("a.petsc"), vector, StandardOpenOption.APPEND);

    assertThat(run(3, "solve ~a.petsc -o ~stored.csv")).isZero();
    assertThat(run(3, "solve ~a.petsc --rhs ~b.petsc -o ~named.csv")).isZero();
    assertThat(run(3, "solve ~a.petsc --rhs ones -o ~ones.csv")).isZero();
    assertThat(Files.readString(directory.resolve("stored.csv")))
        .isEqualTo(Files.readString(directory.resolve("named.csv")))
        .isNotEqualTo(Files.readString(directory.resolve("ones.csv")));
    assertThat(out.toString()).containsOnlyOnce("stored with the matrix");
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "eigs -k 1"})
  void theReportSaysHowTheFileWasRead(String command) throws IOException {
    Files.writeString(directory.resolve("path.txt"), "10 20\n20 30\n30 40\n");
    assertThat(run(1, command + " ~path.txt --laplacian --report ~report.json")).isZero();
    assertThat(report().get("notes").toString()).contains("undirected");
  }

  @Test
  void theReportNeverReplacesTheModel() throws IOException {
    try (OutputStream file = Files.newOutputStream(directory.resolve("model"))) {
      ModelFormat.encode(Models.load("geometric2d")).write(file);
    }
    assertThat(run(1, "solve --problem poisson2d:9 --model ~model --report ~model")).isEqualTo(2);
    assertThat(err.toString()).contains("named twice");
  }

  private JsonObject report() throws IOException {
    return new InProcess(directory).report();
  }

  private int run(int ranks, String commandLine) {
    return new InProcess(directory, out, err).run(ranks, commandLine);
  }
}
