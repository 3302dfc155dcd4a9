package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.app.cli.Main;
import rapnet.app.io.MatrixFiles;
import rapnet.app.io.VectorFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.precond.amg.Sample;
import rapnet.threads.Workers;

/** {@code rapnet solve} on real processes. */
class SolveTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "MPI, 1138_bus.mtx",
    "MPI, ani4.mtx.gz",
    "MPI, fv1.mtx.gz",
    "MPJ, 1138_bus.mtx",
    "MPJ, ani4.mtx.gz",
    "MPJ, fv1.mtx.gz"
  })
  void solvesPublicMatrices(Mode mode, String name) {
    Path file = Path.of(System.getProperty("rapnet.data"), "real", "mtx", name);
    assumeTrue(Files.exists(file), "the public data is absent: " + file);
    solveAndCheck(mode, file);
  }

  @Test
  void solvesInMulticoreMode() {
    Path file = directory.resolve("a.mtx");
    MatrixFiles.write(file, Sample.flow(20).on(new SingleProcess()));
    solveAndCheck(Mode.MULTICORE, file);
  }

  @ParameterizedTest
  @EnumSource(names = {"MPI", "MPJ"})
  void aBadRowOnTheLastRankIsOneLine(Mode mode) {
    Path file = directory.resolve("a.mtx");
    MatrixFiles.write(file, Sample.grid(4, 1).add(15, 15, -2).on(new SingleProcess()));
    Cluster.of(mode, 2).rapnet("solve", file).assertFailure(2, "row 16 ");
  }

  @Test
  void aWeakStudyTakesASeriesOfMatricesThatMayGrow() {
    Mode.MPI.assumeInstalled();
    MatrixFiles.write(directory.resolve("a.mtx"), Sample.held(10, 1).on(new SingleProcess()));
    MatrixFiles.write(directory.resolve("b.mtx"), Sample.held(14, 1).on(new SingleProcess()));
    assertThat(study("a.mtx", "1").cleanOutput()).contains("1 of 1 runs to start");
    assertThat(study("b.mtx,a.mtx", "2,1").cleanOutput()).contains("1 of 2 runs to start");
    assertThat(directory.resolve("out/runs.csv"))
        .content()
        .contains("\n1,1,converged,cold,1,100,", "\n2,1,converged,cold,1,196,");
    study("a.mtx,a.mtx", "1,2").assertFailure(2, "the matrix for --ranks 2");
    study("a.mtx", "1,2").assertFailure(2, "one file for each");
  }

  private Finished study(String matrices, String ranks) {
    String launch = "--launch-options=--allow-run-as-root --oversubscribe --mca btl self,vader";
    return Cluster.alone()
        .in(directory)
        .rapnet(
            "study",
            "weak",
            "--matrices",
            matrices,
            "--ranks",
            ranks,
            "--runs=1",
            "-o=out",
            launch);
  }

  @ParameterizedTest
  @CsvSource({"ALONE, 1", "MPI, 2"})
  void sigtermStillWritesTheReport(Mode mode, int ranks) {
    Path report = directory.resolve("report.json");
    Finished job =
        Cluster.of(mode, ranks)
            .main(
                Terminated.class,
                "solve",
                "--problem",
                "poisson2d:900",
                "--repeat",
                Integer.MAX_VALUE,
                "--report",
                report);
    assertThat(job.status()).as("status of %s", job).isEqualTo(1);
    assertThat(report).content().contains("\"reason\": \"interrupted\"");
  }

  private void solveAndCheck(Mode mode, Path file) {
    Sample sample = Sample.gather(MatrixFiles.read(new SingleProcess(), Workers.SERIAL, file));
    RowLayout rows = RowLayout.even(new SingleProcess(), sample.size());
    double[] b = sample.multiply(sample.normal(1));
    VectorFiles.write(directory.resolve("b.mtx"), rows, new double[][] {b});
    assertThat(
            Cluster.of(mode, 2)
                .in(directory)
                .rapnet("solve", file, "--rhs", "b.mtx", "-o", "x.mtx")
                .cleanOutput())
        .containsOnlyOnce("2 ranks (" + mode.comm());
    assertThat(sample.relativeResidual(b, VectorFiles.read(rows, directory.resolve("x.mtx"))[0]))
        .isLessThan(1e-8);
  }

  /** The program, whose process is sent SIGTERM once it is seen iterating. */
  public static final class Terminated {
    private Terminated() {}

    public static void main(String[] args) {
      Thread solver = Thread.currentThread();
      Thread.ofPlatform().daemon().start(() -> terminate(solver));
      Main.main(args);
    }

    private static void terminate(Thread solver) {
      while (Stream.of(solver.getStackTrace())
          .noneMatch(frame -> frame.getClassName().startsWith("rapnet.krylov."))) {
        LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
      }
      try {
        new ProcessBuilder("sh", "-c", "kill -TERM " + ProcessHandle.current().pid()).start();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
