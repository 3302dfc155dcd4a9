package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The installer and the archive, used as a user would. */
class InstallTest {
  private static final Path INSTALL = Cluster.ROOT.resolve("launch-scripts/install");
  private static final String MANIFEST = "share/rapnet/manifest";

  @TempDir Path scratch;

  @BeforeAll
  static void build() {
    Cluster.alone().rapnet("--version").cleanOutput();
  }

  @Test
  void anInstallationMovesAndNeedsNoCheckout() throws IOException {
    assertThat(user().with("MPICC", "no-mpicc").program(INSTALL, "a prefix").cleanOutput())
        .contains("Left out librapnet", "no-mpicc was not found");
    Path prefix = Files.move(scratch.resolve("a prefix"), scratch.resolve("moved here"));
    assertNoMentionOfTheCheckout(prefix);
    Path link = Files.createSymbolicLink(scratch.resolve("link"), prefix.resolve("bin/rapnet"));
    assertSolves(link, "--method=rapnet");
    assertThat(
            user()
                .with("RAPNET_JAVA_OPTS", "-Xlog:class+load:stdout")
                .program(link, "--version")
                .stdout())
        .contains("rapnet.solve.Session source: shared objects file");

    Scripts.write(
        scratch.resolve("tools/sbatch"), "printf '%s\\n' \"${@#--job-name=}\" | tee queue");
    Scripts.write(scratch.resolve("tools/squeue"), "touch queue; cat queue");
    user()
        .with("PATH", scratch.resolve("tools") + ":" + System.getenv("PATH"))
        .program(
            "sh",
            "-c",
            "./link study strong --problem poisson2d:100 --via sbatch --ranks 1 --runs 1 -o out")
        .cleanOutput();
    Path run = scratch.resolve("out/runs/ranks1-run1");
    assertThat(run.resolve("template.sh"))
        .hasSameTextualContentAs(prefix.resolve("share/rapnet/jobs/slurm.sh"));
    assertThat(run.resolve("job.sh")).content().contains("/moved here/bin/rapnet");
  }

  @Test
  void installingAgainReplacesOnlyWhatIsOurs() throws IOException {
    Path prefix = scratch.resolve("prefix");
    user().program(INSTALL, "--no-native", prefix).cleanOutput();
    List<String> ours = files(prefix);
    List<String> theirs = List.of("bin/other", "lib/libother.so", "share/rapnet/lib/theirs-1.jar");
    List<String> older = List.of("lib/librapnet.so", "share/rapnet/lib/mpi-solver-0.0.1.jar");
    for (String file : Stream.concat(theirs.stream(), older.stream()).toList()) {
      Scripts.write(prefix.resolve(file), "true");
    }
    Files.writeString(prefix.resolve(MANIFEST), "lib/librapnet.so\n", StandardOpenOption.APPEND);
    Files.writeString(prefix.resolve("bin/rapnet"), "older");

    user().program(INSTALL, prefix, "--no-native").cleanOutput();
    assertThat(files(prefix))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(ours.stream(), theirs.stream()).toList());
    assertThat(prefix.resolve("bin/rapnet")).hasSameTextualContentAs(Cluster.LAUNCHER);
  }

  @Test
  void refusesBeforeItWritesAnything() throws IOException {
    user().program(INSTALL).assertFailure(2, "usage");
    user().program(INSTALL, "--prefix=x").assertFailure(2, "'--prefix=x' is not understood");
    user().program(INSTALL, "a:b").assertFailure(2, "colon");
    Files.createFile(scratch.resolve("share"));
    user().program(INSTALL, "--no-native", ".").assertFailure(2, "share is not a directory");
    assertThat(files(scratch)).containsExactly("share");
  }

  @Test
  void theArchiveHoldsTheSameAndBuildsTheNativeParts() throws IOException {
    PetscPrograms.assumeInstalled();
    String name =
        user().rapnet("--version").cleanOutput().replaceAll("(?s)\\D*(\\S+).*", "rapnet-$1");
    Path archive = Cluster.ROOT.resolve("target/" + name + ".tar.gz");
    assumeTrue(Files.exists(archive), "there is no archive before mvn package");
    user().program("tar", "-xmf", archive).cleanOutput();
    Path unpacked = Files.move(scratch.resolve(name), scratch.resolve("un packed"));
    user().program(unpacked.resolve("bin/rapnet"), "--version").cleanOutput();

    user().program(INSTALL, "--no-native", "from checkout").cleanOutput();
    assertThat(files(unpacked))
        .filteredOn(file -> !file.equals("install") && !file.startsWith("src/"))
        .isEqualTo(
            files(scratch.resolve("from checkout")).stream()
                .filter(file -> !file.equals(MANIFEST) && !file.endsWith(".jsa"))
                .toList());

    assertThat(user().program(unpacked.resolve("install"), "a prefix").cleanOutput())
        .contains("Built librapnet", "Built the PETSc plug-in");
    user().program("rm", "-r", unpacked).cleanOutput();
    Path prefix = Files.move(scratch.resolve("a prefix"), scratch.resolve("moved here"));
    assertThat(prefix.resolve("include/rapnet.h")).exists();
    assertNoMentionOfTheCheckout(prefix);
    assertSolves(prefix.resolve("bin/rapnet"), "--method=agg");
    assertThat(
            user()
                .program(
                    PetscPrograms.tutorial("ex2"),
                    "-dll_append",
                    prefix.resolve("lib/librapnet_petsc.so"),
                    "-pc_type",
                    "rapnet",
                    "-ksp_converged_reason")
                .cleanOutput())
        .contains("converged due to");
  }

  private Cluster user() {
    return Cluster.alone().in(scratch);
  }

  private void assertSolves(Path launcher, String method) {
    user()
        .program(launcher, "solve", "--problem=geometric2d:1k", method, "--report=report")
        .cleanOutput();
    assertThat(scratch.resolve("report")).content().contains("\"converged\": true");
  }

  private void assertNoMentionOfTheCheckout(Path prefix) {
    assertThat(user().program("grep", "-rlF", Cluster.ROOT + "/launch-scripts", prefix))
        .isEqualTo(new Finished(1, "", ""));
  }

  private static List<String> files(Path top) throws IOException {
    try (Stream<Path> paths = Files.walk(top)) {
      return paths
          .filter(path -> !Files.isDirectory(path))
          .map(path -> top.relativize(path).toString())
          .sorted()
          .toList();
    }
  }
}
