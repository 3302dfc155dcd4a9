package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the programs of {@code src/test/c} and {@code src/test/fortran}, which hold the checks. */
class NativeLibraryTest {
  private static final int KILLED_BY_SIGSEGV = 128 + 11;

  @TempDir private static Path work;

  @BeforeAll
  static void compile() {
    NativePrefix.shell(
        NativePrefix.get(),
        work,
        """
        for name in contract guest steps; do
          cc %s -pthread "$ROOT/cluster-tests/src/test/c/$name.c" -o $name \
            $(pkg-config --cflags --libs rapnet) -lm
        done
        """
            .formatted(NativePrefix.STRICT));
  }

  @Test
  void keepsThePromisesOfItsHeader() {
    assertThat(Cluster.of(Mode.MPI, 3).program(work.resolve("contract")).cleanOutput())
        .isEqualTo("kept\n");
  }

  @Test
  void aRefreshKeepsUpWithAGrowingTimeStep() {
    assertThat(Cluster.of(Mode.MPI, 2).program(work.resolve("steps")).cleanOutput())
        .isEqualTo("kept up\n");
  }

  @Test
  void keepsThePromisesOfItsFortranModule() {
    NativePrefix.assumeInstalled("gfortran", "mpifort");
    NativePrefix.shell(
        NativePrefix.get(),
        work,
        """
        mpifort "$ROOT/cluster-tests/src/test/fortran/contract.f90" -o fortran \
          $(pkg-config --cflags --libs rapnet-fortran)
        """);
    assertThat(oneRank().program(work.resolve("fortran")).cleanOutput()).isEqualTo("kept\n");
  }

  /** The program's last act is a fault of its own, which must end it as if there were no JVM. */
  @Test
  void leavesTheHostItsSignalsStackThreadsLocaleAndArithmetic() {
    String manySafepoints =
        "-XX:+UnlockDiagnosticVMOptions -XX:GuaranteedSafepointInterval=1 -XX:+SafepointALot";
    Finished job =
        oneRank()
            .with("RAPNET_JAVA_OPTS", manySafepoints)
            .with("LC_ALL", "C.UTF-8")
            .program("bash", "-c", "ulimit -c 0 -s hard; exec ./guest state");
    assertThat(job.stdout()).as("output of %s", job).isEqualTo("kept\n");
    assertThat(job.status()).isEqualTo(KILLED_BY_SIGSEGV);
  }

  @Test
  void aFullHeapIsAStatus() {
    assertThat(guest(oneRank().with("RAPNET_JAVA_OPTS", "-Xmx64m"), "memory"))
        .isEqualTo("outlived\n");
  }

  @ParameterizedTest
  @CsvSource({
    "RAPNET_JAVA_OPTS, -XX:+NoSuchFlag, NoSuchFlag",
    "RAPNET_JAVA_OPTS, -Xmx1k, Too small maximum heap",
    "RAPNET_CORES, many, RAPNET_CORES must be a number"
  })
  void aBadSettingIsAStatus(String variable, String value, String complaint) {
    assertThat(guest(oneRank().with(variable, value), "start")).hasLineCount(1).contains(complaint);
  }

  @Test
  void aJdkWithoutItsJvmOnOneRankIsAStatusOnAll() throws IOException {
    Scripts.write(work.resolve("jdk/bin/javac"), "");
    Files.writeString(work.resolve("jdk/release"), "JAVA_VERSION=\"25\"\n");
    String line = "[ $OMPI_COMM_WORLD_RANK = 0 ] || export JAVA_HOME=$PWD/jdk; exec ./guest alike";
    assertThat(Cluster.of(Mode.MPI, 2).in(work).program("bash", "-c", line).cleanOutput().lines())
        .hasSize(2)
        .allMatch(message -> message.startsWith("cannot load the JVM: "));
  }

  private static Cluster oneRank() {
    return Cluster.of(Mode.MPI, 1).in(work);
  }

  private static String guest(Cluster cluster, String trial) {
    return cluster.program(work.resolve("guest"), trial).cleanOutput();
  }
}
