package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.app.cli.SabotagedSolve;
import rapnet.app.io.MatrixFiles;
import rapnet.app.io.VectorFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.precond.amg.Sample;

/** Jobs across {@link ThreeHosts}, whose names and interfaces mislead in the usual ways. */
class HostsTest {
  private static final Sample SYSTEM = Sample.flow(30);
  private static final RowLayout ROWS = RowLayout.even(new SingleProcess(), SYSTEM.size());

  @TempDir Path directory;

  @Test
  void theRanksAreOnThreeHosts() {
    String where = "echo $(hostname) $(readlink /proc/self/ns/net)";
    String ranks = across(Mode.MPI, 3).program("sh", "-c", where).cleanOutput();
    assertThat(ranks.lines().map(line -> line.split(" ", 2)[0]))
        .containsExactlyInAnyOrder("alpha", "beta", "gamma");
    assertThat(ranks.lines().map(line -> line.split(" ", 2)[1])).doesNotHaveDuplicates();
  }

  @Test
  void nativeMpiSolves() {
    solveAndCheck(across(Mode.MPI, 3), 1, "3 ranks (mpi");
  }

  /** They share the cache, host names and addresses. The fourth rank is on rank 0's host. */
  @Test
  void twoJobsOfMpjExpressSolveAtOnce() {
    Cluster other = across(Mode.MPJ, 4).with("RAPNET_INTERFACE", "data");
    CompletableFuture<?> second =
        CompletableFuture.runAsync(
            () -> solveAndCheck(other, 2, "4 ranks (mpj"), Thread.ofPlatform().daemon()::start);
    try {
      solveAndCheck(across(Mode.MPJ, 3), 1, "3 ranks (mpj");
    } finally {
      second.join();
    }
    assertThat(directory.resolve("cache/rendezvous")).isEmptyDirectory();
  }

  @Test
  void ranksThatCannotReachEachOtherSaySoAndGoOnWithoutHeartbeats() {
    Finished job = across(Mode.MPI, 3).with("RAPNET_INTERFACE", "stub").rapnet("doctor");
    job.assertFailure(0, "no heartbeats (rank 1 cannot reach rank 0 on alpha");
    assertThat(job.stdout()).contains("3 (mpi)");
  }

  /** Not even mpirun can reach the host, and it would wait for it. */
  @Test
  void aHostThatDropsOffTheNetworkEndsTheJob() {
    Finished job = cut(Mode.MPJ, "ip link set mgmt down; ip link set data down");
    assertThat(job.stderr()).contains("rank 1 on beta has been silent for 3 s");
  }

  /** The heartbeats still pass. */
  @Test
  void aCutInTheNetworkOfMpiAloneEndsTheJob() {
    Finished job = cut(Mode.MPI, "ip link set data down");
    assertThat(job.stderr()).contains("all ranks have waited for each other for 3 s");
  }

  private Finished cut(Mode mode, String script) {
    Finished job =
        across(mode, 3)
            .main(
                SabotagedSolve.class,
                "solve",
                "--problem=poisson2d:10k",
                "--output=x.mtx",
                "--peer-timeout=3",
                "--fault=script",
                "--in=solve",
                "--victim=1",
                "--script=" + script);
    assertThat(job.status()).as("status of %s", job).isNotZero();
    assertThat(job.stderr()).contains("--peer-timeout").doesNotContain("outlived");
    assertThat(directory.toFile().list()).isSubsetOf("cache");
    return job;
  }

  private Cluster across(Mode mode, int ranks) {
    return Cluster.of(mode, ranks)
        .acrossHosts()
        .in(directory)
        .with("RAPNET_JAVA_OPTS", "-Drapnet.cache=cache");
  }

  private void solveAndCheck(Cluster cluster, int seed, String description) {
    Path matrix = directory.resolve("a" + seed + ".mtx");
    Path rightSide = directory.resolve("b" + seed + ".mtx");
    Path solution = directory.resolve("x" + seed + ".mtx");
    double[] b = SYSTEM.multiply(SYSTEM.normal(seed));
    MatrixFiles.write(matrix, SYSTEM.on(new SingleProcess()));
    VectorFiles.write(rightSide, ROWS, new double[][] {b});
    assertThat(cluster.rapnet("solve", matrix, "--rhs", rightSide, "-o", solution).cleanOutput())
        .containsOnlyOnce(description);
    assertThat(SYSTEM.relativeResidual(b, VectorFiles.read(ROWS, solution)[0])).isLessThan(1e-8);
  }
}
