package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.app.cli.MisbehaveCommand;

/** However a rank fails, the job ends with one line and the right status. */
class FailureTest {
  @ParameterizedTest
  @EnumSource(names = {"MPI", "MPJ", "MULTICORE"})
  void badInputOnSomeRanksEndsThoseThatWait(Mode mode) {
    misbehave(Cluster.of(mode, 3), "bad_input 1,2 --stuck").assertFailure(2, "bad row on rank 1");
  }

  @ParameterizedTest
  @EnumSource(names = {"MPI", "MPJ", "MULTICORE"})
  void aRankOutOfMemoryEndsTheJob(Mode mode) {
    misbehave(Cluster.of(mode, 2).with("RAPNET_JAVA_OPTS", "-Xmx64m"), "memory 1 --stuck")
        .assertFailure(3, "out of memory");
  }

  @ParameterizedTest
  @EnumSource(names = {"MPI", "MPJ", "MULTICORE"})
  void aBugOnEveryRankIsToldOnce(Mode mode) {
    misbehave(Cluster.of(mode, 2), "bug 0,1").assertFailure(3, "internal error");
  }

  @ParameterizedTest
  @EnumSource(names = {"MPI", "MPJ", "MULTICORE"})
  void theStatusOfAnyRankIsTheJobs(Mode mode) {
    assertThat(misbehave(Cluster.of(mode, 2), "not_converged 1 --threads 3"))
        .isEqualTo(new Finished(1, "rank 0 has 3 threads\n", ""));
  }

  @Test
  void theStackTraceIsThereOnRequest() {
    Finished job = misbehave(Cluster.alone().with("RAPNET_DEBUG", 1), "bug 0");
    assertThat(job.status()).isEqualTo(3);
    assertThat(job.stderr()).contains("at rapnet.app.cli.MisbehaveCommand.run");
  }

  private static Finished misbehave(Cluster cluster, String how) {
    return cluster.main(MisbehaveCommand.class, (Object[]) ("misbehave " + how).split(" "));
  }
}
