package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that are ended from outside, or cannot start or speak. */
class EndingsTest {
  /** Returns once the ranks iterate. Their processes are those in the file "ranks". */
  private static final String ENDLESS =
      """
      "${MPIRUN:-mpirun}" --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,tcp \
        --mca btl_tcp_if_include lo -np 2 sh -c 'echo $$ >>ranks; exec "$@"' - \
        "$ROOT/launch-scripts/rapnet" solve \
        --problem poisson2d:100k --rhs random --method jacobi --krylov none --fallback off \
        --max-iterations 2000000000 --time-limit 100 --monitor -o x.mtx --report run.json "$@" >log &
      until [[ -s log ]]; do sleep 0.1; done
      """;

  @TempDir Path scratch;

  @BeforeEach
  void build() {
    Cluster.alone().rapnet("--version").cleanOutput();
  }

  @Test
  void sigusr1ToOneRankStopsTheSolveAndLosesNothing() {
    Mode.MPI.assumeInstalled();
    assertSaved(shell(ENDLESS + "kill -USR1 $(tail -n 1 ranks); wait $!"));
  }

  /** After SIGTERM, this mpirun would kill its ranks within a quarter of a second. */
  @Test
  void soItDoesToOpenMpi5sMpirun() {
    assertSaved(
        Conda.OPENMPI5.beside(
            scratch, "MPIRUN=$ENV/bin/mpirun\n" + ENDLESS + "kill -USR1 $!; wait $!"));
  }

  private void assertSaved(Finished job) {
    assertThat(job.status()).as("%s", job).isEqualTo(1);
    assertThat(scratch.resolve("run.json")).content().contains("\"reason\": \"interrupted\"");
    assertThat(scratch.resolve("x.mtx")).isNotEmptyFile();
  }

  @Test
  void ranksOfMpjExpressEndWithAKilledMpirun() {
    Mode.MPJ.assumeInstalled();
    String awaitRanks =
        """
        kill -KILL $!
        for pid in $(<ranks); do
          while grep -qs '^State:.[^Z]' "/proc/$pid/status"; do sleep 0.1; done
        done
        """;
    assertThat(shell("set -- --comm mpj\n" + ENDLESS + awaitRanks).status()).isZero();
    assertThat(scratch.toFile().list()).containsOnly("log", "ranks");
  }

  /** A launcher kills a rank's whole group, here before the draft's watcher has left it. */
  @Test
  void aWriterThatIsKilledAtOnceLeavesNoDraft() throws IOException {
    Scripts.write(scratch.resolve("bin/setsid"), "sleep 1; PATH=${PATH#*:} exec setsid \"$@\"");
    String lines =
        """
        mkdir out
        set -m
        PATH=$PWD/bin:$PATH "$0" generate poisson3d:1m -o out/a.mtx.gz &
        until [[ -n $(find out -name '*.part' -size +0) ]]; do sleep 0.01; done
        kill -KILL -- -$!
        for _ in {1..100}; do [[ -z $(ls -A out) ]] || sleep 0.1; done
        """;
    assertThat(shell(lines).status()).isZero();
    assertThat(scratch.resolve("out")).isEmptyDirectory();
  }

  @Test
  void aJvmThatCannotStartIsAFault() {
    Cluster.alone()
        .with("RAPNET_JAVA_OPTS", "-XX:+NoSuchFlag")
        .rapnet("doctor")
        .assertFailure(3, "NoSuchFlag");
    shell("ulimit -v 300000; \"$0\" doctor").assertFailure(3, "the JVM did not start");
  }

  @Test
  void aJobFitsItselfUnderALimitOnItsAddressSpace() {
    assertThat(
            shell("ulimit -v 2500000; \"$0\" solve --problem poisson2d:10k --backend cpu")
                .cleanOutput())
        .contains("converged");
  }

  @Test
  void aFullStandardOutputIsAFault() {
    shell("\"$0\" solve --problem poisson2d:1k >/dev/full").assertFailure(3, "standard output");
    shell("\"$0\" --version >/dev/full").assertFailure(3, "standard output");
  }

  /** $0 is the launcher. */
  private Finished shell(String lines) {
    return Cluster.alone()
        .in(scratch)
        .with("ROOT", Cluster.ROOT)
        .program("bash", "-c", lines, Cluster.LAUNCHER);
  }
}
