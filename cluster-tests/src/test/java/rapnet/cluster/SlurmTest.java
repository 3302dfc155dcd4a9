package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The shipped template and the study command, through a real Slurm. */
class SlurmTest {
  private static final Path TEMPLATE = Cluster.ROOT.resolve("launch-scripts/jobs/slurm.sh");
  private static final String PROBLEM = "--problem=poisson2d:2500";

  @TempDir static Path state;
  private static @Nullable OneNodeSlurm slurm;

  @TempDir Path scratch;

  /** Not before all, where a skip would go unreported. */
  @BeforeEach
  void startSlurm() throws IOException {
    if (slurm == null) {
      Mode.MPI.assumeInstalled();
      slurm = OneNodeSlurm.start(state);
      Cluster.alone().rapnet("--version").cleanOutput();
    }
  }

  @AfterAll
  static void stopSlurm() throws IOException, InterruptedException {
    if (slurm != null) {
      slurm.stop();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MPI", "MPJ"})
  void theTemplateSolvesAsShipped(Mode mode) throws IOException {
    mode.assumeInstalled();
    Finished job =
        submit(
            "--nodes=1",
            "--ntasks-per-node=2",
            TEMPLATE,
            "solve",
            PROBLEM,
            "--comm",
            mode.comm(),
            "--report",
            "a report");
    assertThat(job.status()).as("%s", job).isZero();
    assertThat(scratch.resolve("a report"))
        .content()
        .contains("\"converged\": true", "\"ranks\": 2,", "\"threads\": 1,")
        .contains("\"comm\": \"" + mode.comm() + "\"");
  }

  @Test
  void anInstalledTemplateFindsItsLauncherAndGivesARankItsThreads() throws IOException {
    Scripts.write(scratch.resolve("bin/rapnet"), "exec '" + Cluster.LAUNCHER + "' \"$@\"");
    Files.copy(
        TEMPLATE,
        Files.createDirectories(scratch.resolve("share/rapnet/jobs")).resolve("slurm.sh"));
    assertThat(
            submit("--ntasks=1", "--cpus-per-task=2", "share/rapnet/jobs/slurm.sh", "doctor")
                .stdout())
        .containsPattern("\n0 +localhost +2 +[0-9]+ +[0-9]+[-,][0-9]+\n")
        .doesNotContain("warning");
  }

  @Test
  void theTemplateLeavesTheCountOfRanksToItsUser() throws IOException {
    assertThat(submit("--nodes=1", "--ntasks-per-node=1", TEMPLATE, "solve", PROBLEM).stdout())
        .contains("1 rank (");
  }

  @Test
  void theTemplateLeavesTheSitesWayToStartMpi() throws IOException {
    Scripts.write(scratch.resolve("bin/scontrol"), "echo 'MpiDefault              = pmi2'");
    Scripts.write(scratch.resolve("bin/srun"), "[[ $1 != --mpi=list ]] || echo pmix; echo \"$*\"");
    assertThat(
            shell("PATH=$PWD/bin:$PATH RAPNET_LAUNCHER=$0 bash '" + TEMPLATE + "' doctor")
                .cleanOutput())
        .contains("doctor")
        .doesNotContain("--mpi");
  }

  @Test
  void whatIsTypedIntoAnInteractiveShellRunsAlone() {
    String typed = "printf '%s\\n' \"'$0' solve " + PROBLEM + "\" exit";
    assertThat(shell(typed + " | script -qec 'srun -n 2 --pty bash --norc' /dev/null").stdout())
        .contains("1 rank (single)");
  }

  @Test
  void theJobEndsWhenARankDies() throws IOException {
    Path rank =
        Scripts.write(
            scratch.resolve("rank"), "((SLURM_PROCID == 0)) || kill -KILL $$; exec sleep 600");
    Finished job = submit("--ntasks=2", "--export=ALL,RAPNET_LAUNCHER=" + rank, TEMPLATE);
    assertThat(job.status()).isNotZero();
    assertThat(job.stdout()).contains("Killed").doesNotContain("First task exited");
  }

  @Test
  void aStudyIsSubmittedOnceAndCollectedLater() throws IOException {
    String study =
        "\"$0\" study weak " + PROBLEM + " --via sbatch --runs 1 -o \"it's 100%j\" --ranks ";
    shell("scontrol update PartitionName=test State=DOWN").cleanOutput();
    try {
      assertThat(shell(study + "2").cleanOutput()).contains("ranks2-run1 submitted");
      assertThat(shell(study + "1,2").cleanOutput())
          .contains("1 of 2 runs to start", "2 in the queue");
      assertThat(shell("squeue --noheader").cleanOutput()).hasLineCount(2);
    } finally {
      shell("scontrol update PartitionName=test State=UP").cleanOutput();
    }
    assertThat(shell(study + "1,2 --wait").cleanOutput()).contains("0 of 2 runs to start");
    assertThat(scratch.resolve("it's 100%j/runs.csv"))
        .content()
        .contains("\n1,1,converged,cold,1,2500,", "\n2,1,converged,cold,1,5041,");
    assertThat(scratch.resolve("it's 100%j/efficiency.svg")).exists();
    shell(study + "1,2 --method sa").assertFailure(2, "holds another study");
  }

  @Test
  void aSubmittedRunThatHangsIsEndedAndRecorded() throws IOException {
    Scripts.write(scratch.resolve("hang.sh"), "exec srun sleep 600");
    Finished study =
        shell(
            "\"$0\" study strong "
                + PROBLEM
                + " --via sbatch --template hang.sh --ranks 2 --runs 1 --run-limit 1 --wait -o out");
    assertThat(study.status()).isEqualTo(3);
    assertThat(study.stdout()).contains("ranks2-run1 failed: ended at its time limit");
  }

  @Test
  void insideAnAllocationAStudyRunsAsSteps() {
    Finished study =
        shell(
            "salloc --quiet --ntasks=2 \"$0\" study strong "
                + PROBLEM
                + " --ranks 2 --runs 1 --repeat 2 --method sa -o out");
    assertThat(study.cleanOutput())
        .contains("ranks2-run1 converged", "Method sa, transport mpi", "warm");
    assertThat(scratch.resolve("out/settings.json")).content().contains("srun");
  }

  /** The job's status, and its log. */
  private Finished submit(Object... words) throws IOException {
    Stream<Object> sbatch = Stream.of("sbatch", "--wait", "--output=log");
    Finished job = run(Stream.concat(sbatch, Stream.of(words)).toArray());
    assertThat(job.stderr()).isEmpty();
    return new Finished(job.status(), Files.readString(scratch.resolve("log")), "");
  }

  /** $0 is the launcher. */
  private Finished shell(String line) {
    return run("sh", "-c", line, Cluster.LAUNCHER);
  }

  private Finished run(Object... command) {
    return Objects.requireNonNull(slurm).run(scratch, command);
  }
}
