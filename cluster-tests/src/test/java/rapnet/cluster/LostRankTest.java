package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.app.cli.SabotagedSolve;
import rapnet.comm.net.Deadline;

/** A rank that is lost in a real solve ends the job, which leaves no process and no file. */
class LostRankTest {
  /** Every process of a job inherits it, and its value is the test's directory. */
  private static final String MARKER = "RAPNET_TEST_JOB";

  @TempDir Path directory;

  @AfterEach
  void noProcessIsLeft() {
    Deadline deadline = Deadline.after(Duration.ofSeconds(30));
    while (!survivors().isEmpty() && !deadline.passed()) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    List<ProcessHandle> left = survivors();
    left.forEach(ProcessHandle::destroyForcibly);
    assertThat(left).isEmpty();
  }

  /** MPICH's launcher kills the other ranks before they can say anything. */
  @ParameterizedTest
  @CsvSource({
    "MPI, kill, solve, 1, ''",
    "MPICH, kill, set_up, 0, ''",
    "MPJ, kill, set_up, 0, ''",
    "MPICH, throw, solve, 1, rapnet: internal error",
    "MULTICORE, memory, set_up, 1, rapnet: out of memory",
  })
  void aFaultEndsTheJob(Mode mode, String fault, String phase, int victim, String explanation) {
    Cluster cluster = Cluster.of(mode, 2).with("RAPNET_JAVA_OPTS", "-Xmx128m");
    Finished job = solve(cluster, "--fault=%s --in=%s --victim=%d".formatted(fault, phase, victim));
    assertThat(job.status()).as("status of %s", job).isNotZero();
    assertThat(job.stderr()).contains(explanation);
    assertThat(directory).isEmptyDirectory();
  }

  /** As under srun without -K. */
  @Test
  void theOthersEndEvenIfTheLauncherLetsThemRun() {
    Cluster lenient = Cluster.of(Mode.MPJ, 3).with("OMPI_MCA_orte_enable_recovery", 1);
    assertThat(solve(lenient, "--fault=kill --in=solve --victim=2").stderr())
        .containsPattern("rapnet: rank 2 on \\S+ has died");
    assertThat(directory).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"MPI, 0", "MPJ_UNDER_MPICH, 1"})
  void aStoppedRankEndsTheJobAfterTheTimeout(Mode mode, int victim) {
    Cluster impatient = Cluster.of(mode, 2).with("RAPNET_PEER_TIMEOUT", 2);
    Finished job = solve(impatient, "--fault=stop --in=solve --victim=" + victim);
    assertThat(job.status()).as("status of %s", job).isNotZero();
    assertThat(job.stderr())
        .containsPattern("rapnet: rank " + victim + " on \\S+ has been silent for 2 s")
        .contains("--peer-timeout");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void ranksWaitBeyondTheTimeoutForOneThatIsBusy() {
    Cluster slow = Cluster.of(Mode.MPI, 2).with("PAUSE", "sleep 6");
    solve(slow, "--peer-timeout=3 --fault=script --script=$PAUSE --in=set_up --victim=1")
        .cleanOutput();
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("x.mtx", "report.json");
  }

  @Test
  void aMalformedTimeoutIsBadInput() {
    Cluster.alone()
        .with("RAPNET_PEER_TIMEOUT", "soon")
        .rapnet("doctor")
        .assertFailure(2, "RAPNET_PEER_TIMEOUT must be a number of seconds");
  }

  private Finished solve(Cluster cluster, String sabotage) {
    String line = "solve --problem=poisson2d:10k -o x.mtx --report report.json " + sabotage;
    Finished job =
        cluster
            .in(directory)
            .with(MARKER, directory)
            .main(SabotagedSolve.class, (Object[]) line.split(" "));
    assertThat(job.stdout()).as("output of %s", job).contains("struck");
    return job;
  }

  private List<ProcessHandle> survivors() {
    return ProcessHandle.allProcesses().filter(this::isMarked).toList();
  }

  private boolean isMarked(ProcessHandle process) {
    try {
      Path variables = Path.of("/proc", Long.toString(process.pid()), "environ");
      return Files.readString(variables, StandardCharsets.ISO_8859_1)
          .contains(MARKER + "=" + directory + "\0");
    } catch (IOException goneOrForeign) {
      return false;
    }
  }
}
