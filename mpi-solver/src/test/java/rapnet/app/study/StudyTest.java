package rapnet.app.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import rapnet.app.study.Placement.Via;
import rapnet.app.study.Study.Health;
import rapnet.app.study.Workload.Scaling;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

@Timeout(120)
class StudyTest {
  @TempDir Path scratch;
  private StandIns given;

  @BeforeEach
  void standIn() throws IOException {
    given = new StandIns(scratch);
    given.mpirun("report true 1");
  }

  @Test
  void strongEfficiencyIsAgainstTheMedianAtTheFewestRanks() throws IOException {
    given.mpirun("seconds=(0 0 7 0 4); report true $((number == 2 ? 19 : seconds[ranks]))");
    assertThat(given.complete(3, 4, 2)).isEqualTo(Health.SOUND);
    assertThat(given.lines("started")).containsExactly("2/1", "4/1", "2/2", "4/2", "2/3", "4/3");
    assertThat(figures("total_seconds_median")).containsExactly(8.0, 5.0);
    assertThat(figures("total_seconds_max")).containsExactly(20.0, 20.0);
    assertThat(figures("efficiency_median")).containsExactly(1.0, 0.8);
    assertThat(figures("efficiency_min")).containsExactly(0.4, 0.2);
    assertThat(figures("iterations_median")).containsExactly(12.0, 14.0);
  }

  @Test
  void aWeakStudyGrowsTheProblemAndCountsTheRowsThatWereMade() throws IOException {
    given.scaling = Scaling.WEAK;
    given.mpirun("((ranks < 8)) || rows=$((rows / 2)); report true $((ranks == 1 ? 1 : 3))");
    given.complete(1, 1, 4, 8);
    assertThat(figures("rows")).containsExactly(100.0, 400.0, 400.0);
    assertThat(figures("efficiency_median")).containsExactly(1.0, 0.5, 0.25);
  }

  @Test
  void onlyWholeSuccessesArePlotted() throws Exception {
    given.mpirun(
        """
        case $ranks in
          1) report true 1 ;;
          2) report false 1; exit 1 ;;
          3) report true 1; exit 137 ;;
          4) echo '{"converged": true' >"$file" ;;
          5) ranks=1; report true 1 ;;
          6) echo 'rapnet: out of memory'; exit 3 ;;
        esac
        """);
    assertThat(given.complete(1, 1, 2, 3, 4, 5, 6)).isEqualTo(Health.FAILED);
    assertThat(given.column("runs.csv", "state"))
        .containsExactly("converged", "unconverged", "failed", "failed", "failed", "failed");
    assertThat(given.lines("study/runs.csv").get(2)).endsWith(",\"why, then\"");
    assertThat(given.column("summary.csv", "efficiency_median"))
        .containsExactly("1", "", "", "", "", "");
    assertThat(given.out.toString()).contains("exit status 3 (rapnet: out of memory)");
    for (String name : List.of("time", "efficiency", "iterations")) {
      Path file = scratch.resolve("study/" + name + ".svg");
      Document plot =
          DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
      assertThat(plot.getElementsByTagName("circle").getLength())
          .isEqualTo(name.equals("time") ? 3 : 1);
      assertThat(file)
          .content()
          .contains("1 unconverged, 4 failed", "cold")
          .doesNotContain("NaN", "Infinity");
    }
  }

  @Test
  void aHungRunIsEndedWithItsRanksAndItsRepeatsArePutOff() throws Exception {
    given.limit = Duration.ofSeconds(2);
    given.mpirun("report true 1; sleep 600 & echo $! >rank; wait");
    assertThat(given.complete(2, 2)).isEqualTo(Health.FAILED);
    assertThat(given.column("runs.csv", "state")).containsExactly("failed", "pending");
    assertThat(given.out.toString()).contains("time limit");
    assertThat(scratch.resolve("study/time.svg")).doesNotExist();
    // A process that is dead but not yet reaped has no command.
    long rank = Long.parseLong(given.lines("rank").getFirst());
    while (ProcessHandle.of(rank).flatMap(process -> process.info().command()).isPresent()) {
      Thread.sleep(10);
    }
  }

  @Test
  void aResumeKeepsWhatIsOverAndRetriesOnlyWhenAsked() throws IOException {
    given.mpirun("((ranks == 1)) && report true 1");
    given.complete(1, 1, 2);
    given.mpirun("report true 1");
    assertThat(given.complete(1, 2, 3)).isEqualTo(Health.FAILED);
    assertThat(given.column("runs.csv", "state"))
        .containsExactly("converged", "failed", "converged");
    given.study(1, 1, 2, 3).advance(true);
    assertThat(given.complete(1, 1)).isEqualTo(Health.SOUND);
    assertThat(given.lines("started")).containsExactly("1/1", "2/1", "3/1", "2/1");
  }

  @Test
  void otherSettingsAreRefusedOnceThereIsSomethingToMixThemWith() throws IOException {
    given.mpirun("exit 1");
    given.complete(1, 1, 2);
    Path model = Files.writeString(scratch.resolve("model"), "one");
    given.options = List.of("--model=" + model);
    given.mpirun("report true 1");
    assertThat(given.complete(1, 1)).isEqualTo(Health.SOUND);

    Files.writeString(model, "two");
    assertThatThrownBy(() -> given.complete(1, 2)).hasMessageContaining("the content of " + model);
    given.options = List.of("--tol", "1");
    assertThatThrownBy(() -> given.study(1, 2).dryRun(false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'--tol 1' now");
    assertThat(given.column("runs.csv", "state")).containsExactly("converged");
  }

  /** Release 0.1.0 wrote the folder, which must never be regenerated. */
  @Test
  void aFolderOfTheReleaseResumesAndGivesTheSameTables() throws Exception {
    Path released = Path.of(StudyTest.class.getResource("released").toURI());
    Path study = Files.createDirectory(scratch.resolve("study"));
    PathUtils.copyDirectory(released.resolve("runs"), study.resolve("runs"));
    // A study refuses the runs of another version, and classes outside a jar have no version.
    Files.writeString(
        study.resolve("settings.json"),
        Files.readString(released.resolve("settings.json")).replace("0.1.0", ""));
    given.problem = "poisson2d:1k";
    given.options = List.of("--threads", "1", "--method", "agg");

    assertThat(given.complete(1, 1, 2)).isEqualTo(Health.SOUND);

    assertThat(scratch.resolve("started")).doesNotExist();
    for (String table : List.of("runs.csv", "summary.csv")) {
      assertThat(study.resolve(table)).hasSameTextualContentAs(released.resolve(table));
    }
  }

  @Test
  void aDirectoryThatIsInUseIsLeftAlone() throws IOException {
    Path study = scratch.resolve("study");
    new StudyDirectory(study)
        .whileLocked(
            () -> assertThatThrownBy(() -> given.complete(1, 1)).hasMessageContaining("at work"));
    Files.move(study.resolve(".study-lock"), study.resolve("runs.csv"));
    assertThatThrownBy(() -> given.complete(1, 1))
        .hasMessageContaining("neither empty nor a study");
  }

  @Test
  void aDryRunOfStepsFillsOneNodeAfterAnother() {
    given.via = Via.SRUN;
    given.environment.put("SLURM_JOB_CPUS_PER_NODE", "4(x2),8");
    given.study(1, 4, 5, 16).dryRun(false);
    assertThat(given.out.toString())
        .containsPattern("--ntasks=4 .*--nodes=1 ")
        .containsPattern("--ntasks=5 .*--nodes=2 ")
        .containsPattern("--ntasks=16 .*--nodes=3 ");
    assertThat(scratch.resolve("study")).doesNotExist();
  }

  @Test
  void aJobIsSubmittedOnceWhateverTheSchedulerAnswers() throws IOException {
    given.via = Via.QSUB;
    given.program("qselect", "touch queue; grep -e \"-N $2 \" queue || true");
    given.program("qsub", "echo \"$*\" >>queue; echo 'timed out' >&2; exit 1");
    assertThatThrownBy(() -> given.complete(1, 1, 2))
        .hasMessageContaining("qsub failed: timed out");
    given.program("qsub", "echo \"$*\" >>queue");
    assertThat(given.complete(1, 1, 2)).isEqualTo(Health.SOUND);
    assertThat(given.column("runs.csv", "state")).containsExactly("queued", "queued");

    given.program("qselect", "exit 1");
    assertThatThrownBy(() -> given.complete(1, 1, 2)).isInstanceOf(EnvironmentException.class);
    given.program("qselect", "true");
    assertThat(given.complete(1, 2)).isEqualTo(Health.FAILED);
    assertThat(given.out.toString()).contains("ranks2-run1 failed: it left the queue unfinished");
    assertThat(given.lines("queue")).hasSize(2);
  }

  private List<Double> figures(String column) throws IOException {
    return given.column("summary.csv", column).stream().map(Double::valueOf).toList();
  }
}
