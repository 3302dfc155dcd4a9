package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LauncherTest {
  @TempDir Path scratch;

  @Test
  void worksThroughLinksFromAnyDirectoryWithAWrongJavaHome() throws IOException {
    String version = Cluster.alone().rapnet("--version").cleanOutput();
    assertThat(version).matches("rapnet [0-9]+\\.[0-9]+\\.[0-9]+\\S*\n");
    Path bin = Files.createDirectory(scratch.resolve("my bin"));
    Files.createSymbolicLink(scratch.resolve("first"), Cluster.LAUNCHER);
    Path link = Files.createSymbolicLink(bin.resolve("second"), Path.of("../first"));
    String path = System.getProperty("java.home") + "/bin:" + System.getenv("PATH");
    Cluster elsewhere = Cluster.alone().in(bin).with("JAVA_HOME", scratch).with("PATH", path);
    assertThat(elsewhere.program(link, "--version").cleanOutput()).isEqualTo(version);
  }

  @ParameterizedTest
  @CsvSource({"ALONE, 1, single", "AUTO, 2, mpi", "MPJ, 2, mpj", "MULTICORE, 3, mpj"})
  void rankZeroAlonePrintsAndTheJvmIsSilent(Mode mode, int ranks, String transport) {
    assertThat(Cluster.of(mode, ranks).rapnet("doctor").cleanOutput())
        .containsOnlyOnce("JDK  ")
        .containsPattern("Vectors +ok +[0-9]+ bits")
        .containsPattern("Ranks +ok +" + ranks + " \\(" + transport + "\\)")
        .containsPattern("\n" + (ranks - 1) + " +\\S+ +[0-9]+ +[0-9]+ +[0-9,-]+\n$");
  }

  @ParameterizedTest
  @EnumSource(names = {"ALONE", "MPI", "MPJ", "MULTICORE"})
  void aUsageErrorIsOneLine(Mode mode) {
    Cluster.of(mode, 2).rapnet("doctor", "--fast").assertFailure(2, "unknown option '--fast'");
  }

  @Test
  void theDoctorWarnsOfRanksThatShareCores() {
    Cluster unbound = Cluster.of(Mode.AUTO, 2).with("OMPI_MCA_hwloc_base_binding_policy", "none");
    assertThat(unbound.rapnet("doctor").cleanOutput())
        .containsPattern("Cores +warning +ranks 0-1 on \\S+ share cores");
  }

  @Test
  void multicoreNeedsANumberAndNoOtherLauncher() {
    Cluster.alone().rapnet("--multicore", "doctor").assertFailure(2, "needs a number");
    Cluster.of(Mode.AUTO, 2).rapnet("--multicore=2", "doctor").assertFailure(2, "without mpirun");
  }

  @Test
  void autoTakesMpjExpressWhereNativeMpiIsMissing() {
    Mode.MPJ.assumeInstalled();
    assertThat(withoutMpi(Cluster.of(Mode.AUTO, 2)).rapnet("doctor").cleanOutput())
        .contains("2 (mpj)")
        .containsPattern("MPI +missing +RAPNET_MPI_LIBRARY");
  }

  @Test
  void namingAMissingTransportIsAnError() {
    withoutMpi(Cluster.of(Mode.MPI, 2)).rapnet("doctor").assertFailure(3, "RAPNET_MPI_LIBRARY");
    Cluster noMpj = Cluster.alone().with("MPJ_HOME", scratch);
    noMpj.rapnet("doctor", "--comm", "mpj").assertFailure(3, "MPJ Express was not found");
    noMpj.rapnet("--multicore", 2, "doctor").assertFailure(3, "needs MPJ Express");
  }

  @Test
  void ranksWithoutATransportDoNotRunSeparately() {
    Finished job = withoutMpi(Cluster.of(Mode.AUTO, 2)).with("MPJ_HOME", scratch).rapnet("doctor");
    job.assertFailure(3, "nothing can connect these 2 ranks");
    assertThat(job.stdout()).isEmpty();
  }

  @Test
  void theUsersJvmFlagsWin() {
    Cluster small = Cluster.alone().with("RAPNET_JAVA_OPTS", "-Xmx100m -XX:MaxVectorSize=16");
    assertThat(small.rapnet("doctor").cleanOutput())
        .contains("128 bits")
        .containsPattern("Heap +ok +up to ([89][0-9]|100) MB");
  }

  @Test
  void onlyRepeatedSetUpsTradeTheCollectorsTimeForASmallHeap() {
    Cluster telling = Cluster.alone().with("RAPNET_JAVA_OPTS", "-Xmx4g -XX:+PrintCommandLineFlags");
    Finished once = telling.rapnet("solve", "--problem", "poisson2d:1k");
    Finished again = telling.rapnet("solve", "--problem", "poisson2d:1k", "--repeat", "2");
    assertThat(once.stdout() + once.stderr()).contains("+UseG1GC").doesNotContain("GCTimeRatio");
    assertThat(again.stdout() + again.stderr()).contains("-XX:GCTimeRatio=1 ");
  }

  @Test
  void aHeapTooSmallIsNamedWithItsRemedy() {
    Finished refused =
        Cluster.alone()
            .with("RAPNET_JAVA_OPTS", "-Xmx64m")
            .rapnet("solve", "--problem", "poisson3d:1m");
    refused.assertFailure(2, "RAPNET_JAVA_OPTS=-Xmx");
    assertThat(refused.stderr()).containsPattern("at least [0-9]{2,} MB.*limited to 6[0-4] MB");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LANG=C",
        "LANG=xx_XX.UTF-8",
        "LC_ALL=xx_XX.UTF-8",
        "LC_CTYPE=UTF-8",
        "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8"
      })
  void namesOutsideAsciiOpenInAnyLocale(String locale) {
    // The shell spells the name, since this JVM may be in the C locale itself.
    String script =
        """
        name=$(printf '\\303\\251')
        printf '%s\\n' '%%MatrixMarket matrix array real general' '1 1' 4 >"$name.mtx"
        env -u LANG -u LC_ALL -u LC_CTYPE $1 "$0" solve "$name.mtx" --rhs ones -o "$name.csv" &&
          cat "$name.csv"
        """;
    Finished solved =
        Cluster.alone().in(scratch).program("sh", "-c", script, Cluster.LAUNCHER, locale);
    assertThat(solved.status()).as(solved.stderr()).isZero();
    assertThat(Double.parseDouble(solved.stdout().lines().toList().getLast())).isEqualTo(0.25);
  }

  @Test
  void buildsOnceForAllRanksAndAgainWhenSomethingChanges() throws IOException {
    Mode.MPJ.assumeInstalled();
    String copy =
        "tar -c --exclude=target pom.xml launch-scripts partitioning tornado-gnn mpi-solver | tar -x -C \"$0\"";
    Cluster.alone().program("sh", "-c", copy, scratch).cleanOutput();
    Path launcher = scratch.resolve("launch-scripts/rapnet");
    Cluster noMpj =
        Cluster.of(Mode.AUTO, 3).with("MPJ_HOME", scratch).within(Duration.ofMinutes(10));
    Finished first = noMpj.program(launcher, "doctor");
    assertThat(first.stderr()).hasLineCount(1).contains("building");
    assertThat(first.stdout()).contains("3 (mpi)").containsPattern("MPJ Express +missing");

    Finished withMpj = Cluster.alone().program(launcher, "doctor", "--comm", "mpj");
    assertThat(withMpj.stderr()).hasLineCount(1).contains("building");
    assertThat(withMpj.stdout()).contains("1 (mpj)");

    Path source = scratch.resolve("partitioning/src/main/java/rapnet/comm/Peers.java");
    Files.writeString(source, Files.readString(source));
    Cluster.alone().program(launcher, "--version").cleanOutput();

    Files.writeString(source, "not Java");
    Finished broken = Cluster.alone().program(launcher, "--version");
    assertThat(broken.status()).isEqualTo(3);
    assertThat(broken.stderr()).contains("the build failed");
  }

  private Cluster withoutMpi(Cluster cluster) {
    return cluster.with("RAPNET_MPI_LIBRARY", scratch.resolve("libmpi.so"));
  }
}
