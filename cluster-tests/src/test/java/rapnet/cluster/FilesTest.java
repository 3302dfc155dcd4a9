package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.app.cli.ExitStatus;
import rapnet.app.io.VectorFiles;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.random.NormalNumbers;

/** Files under real processes: ranks that are killed, disks that fill, hosts that share nothing. */
class FilesTest {
  private static final String EARLIER = "an earlier result";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "MPI, kill, 0, x.mtx",
    "MPI, kill, 1, x.mtx.gz",
    "MPI, abort, 1, x.mtx",
    "MPJ, kill, 1, x.mtx"
  })
  void aJobThatEndsWhileWritingLeavesOnlyTheEarlierFile(
      Mode mode, String how, int rank, String name) throws Exception {
    Path file = Files.writeString(directory.resolve(name), EARLIER);
    Finished job = Cluster.of(mode, 2).main(Interrupted.class, file, how, rank);
    assertThat(job.status()).isNotZero();
    assertThat(directory.resolve(Interrupted.PROOF)).as("%s", job).exists();
    assertThat(file).hasContent(EARLIER);
    for (int wait = 0; wait < 200 && !drafts(directory).isEmpty(); wait++) {
      Thread.sleep(50);
    }
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder(name, Interrupted.PROOF);
  }

  @Test
  void aFullDiskFailsTheJobAndKeepsTheEarlierFile() throws Exception {
    assumeMounts();
    // This process keeps a small disk mounted until its input ends, and the ranks join it there.
    String hold = "mount -t tmpfs -o size=256k none \"$0\" && echo && read -r _";
    Process holder =
        new ProcessBuilder("unshare", "-rm", "sh", "-c", hold, directory.toString()).start();
    try {
      assertThat(holder.getInputStream().read()).isEqualTo('\n');
      Path disk = Path.of("/proc/" + holder.pid() + "/root" + directory);
      Path earlier = Files.writeString(disk.resolve("a.mtx"), EARLIER);
      String join =
          "exec nsenter -t $2 -U -m --preserve-credentials \"$0\" generate poisson2d:10k -o \"$1\" --comm mpi";
      Path file = directory.resolve("a.mtx");
      Cluster.of(Mode.MPI, 2)
          .program("sh", "-c", join, Cluster.LAUNCHER, file, holder.pid())
          .assertFailure(3, "cannot write " + file);
      assertThat(earlier).hasContent(EARLIER);
      assertThat(disk.toFile().list()).containsExactly("a.mtx");
    } finally {
      holder.getOutputStream().close();
      holder.waitFor();
    }
  }

  @Test
  void ranksThatShareNoDirectoryReadAndWriteThroughRankZero() throws IOException {
    assumeMounts();
    Path matrix = directory.resolve("a.mtx");
    Files.writeString(
        matrix, "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 2\n2 2 4\n");
    String script =
        """
        if [ "$OMPI_COMM_WORLD_RANK" = 1 ]; then
          other=$(sed 's/2 2 4/2 2 8/' "$1/a.mtx")
          mount -t tmpfs none "$1" && printf '%s\\n' "$other" >"$1/a.mtx" || exit 9
        fi
        exec "$0" solve "$1/a.mtx" --rhs ones --method jacobi -o "$1/x.mtx" --comm mpi
        """;
    Finished job =
        Cluster.of(Mode.MPI, 2)
            .program("unshare", "-rm", "sh", "-c", script, Cluster.LAUNCHER, directory);
    assertThat(job.status()).as("%s", job).isZero();
    double[] x =
        VectorFiles.read(RowLayout.even(new SingleProcess(), 2), directory.resolve("x.mtx"))[0];
    assertThat(x).containsExactly(new double[] {0.5, 0.25}, within(1e-7));
    assertThat(drafts(directory)).isEmpty();
  }

  private void assumeMounts() {
    String mount = "unshare -rm mount -t tmpfs none \"$0\"";
    assumeTrue(
        Cluster.alone().program("sh", "-c", mount, directory).status() == 0,
        "this machine does not let a test mount a file system in a namespace of its own");
    // The launcher builds on first use, which should not happen inside a namespace.
    assertThat(Cluster.alone().rapnet("--version").status()).isZero();
  }

  private static List<File> drafts(Path directory) {
    return List.of(
        Objects.requireNonNull(directory.toFile().listFiles((_, name) -> name.endsWith(".part"))));
  }

  /** Writes a vector. One rank kills itself, or aborts the job, once part of it is on the disk. */
  public static final class Interrupted {
    static final String PROOF = "interrupted";

    private Interrupted() {}

    public static void main(String[] args) {
      Path file = Path.of(args[0]);
      RankMain.run(
          args,
          comm -> {
            boolean victim = comm.rank() == Integer.parseInt(args[2]);
            RowLayout rows = RowLayout.even(victim ? doomed(comm, file, args[1]) : comm, 40_000);
            double[] column = NormalNumbers.fill(rows, 1);
            VectorFiles.write(file, rows, new double[][] {column, column});
            return "written";
          });
    }

    private static Communicator doomed(Communicator comm, Path file, String how) {
      Path directory = Objects.requireNonNull(file.getParent());
      return (Communicator)
          Proxy.newProxyInstance(
              Communicator.class.getClassLoader(),
              new Class<?>[] {Communicator.class},
              (_, method, arguments) -> {
                if (drafts(directory).stream().anyMatch(draft -> draft.length() > 100_000)) {
                  Files.createFile(directory.resolve(PROOF));
                  if (how.equals("abort")) {
                    comm.abort(ExitStatus.FAULT);
                  }
                  new ProcessBuilder("sh", "-c", "kill -KILL " + ProcessHandle.current().pid())
                      .start()
                      .waitFor();
                }
                return method.invoke(comm, arguments);
              });
    }
  }
}
