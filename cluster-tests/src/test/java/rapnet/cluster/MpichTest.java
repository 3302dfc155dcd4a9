package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** MPICH beside Open MPI, whose mpirun is the one on the path. */
class MpichTest {
  @ParameterizedTest
  @EnumSource(names = {"MPICH", "MPJ_UNDER_MPICH"})
  void solvesWithoutBeingToldWhereTheLibraryIs(Mode mode) {
    assertThat(Cluster.of(mode, 2).rapnet("solve", "--problem", "poisson2d:4k").cleanOutput())
        .containsOnlyOnce("2 ranks (" + mode.comm());
  }

  @Test
  void openMpisLibraryUnderMpichsLauncherIsAnError() {
    Mode.MPI.assumeInstalled();
    refused(Cluster.of(Mode.MPICH, 2), "libmpi.so.40", "names Open MPI");
  }

  @Test
  void mpichsLibraryUnderOpenMpisLauncherIsAnError() {
    Path own = Mode.mpich().resolveSibling("../lib/libmpi.so.12");
    refused(Cluster.of(Mode.AUTO, 2), Files.exists(own) ? own : "libmpich.so.12", "names MPICH");
  }

  /** Without {@code --comm}, which leaves the program free to fall back on something else. */
  private static void refused(Cluster cluster, Object library, String complaint) {
    Cluster.alone().rapnet("--version").cleanOutput();
    Finished job =
        cluster
            .with("RAPNET_MPI_LIBRARY", library)
            .program(Cluster.LAUNCHER, "solve", "--problem", "poisson2d:4k");
    job.assertFailure(3, complaint);
    assertThat(job.stdout()).doesNotContain("iterations");
  }
}
