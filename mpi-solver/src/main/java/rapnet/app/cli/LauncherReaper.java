package rapnet.app.cli;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.comm.Launch;

/**
 * Ends the mpirun of a lost job. When a host drops off the network, mpirun waits to hear from it
 * until TCP gives up, many minutes after the last rank has gone, and holds the allocation
 * meanwhile.
 */
final class LauncherReaper {
  private static final String LAUNCHERS = "orterun|prterun|mpirun.*|mpiexec.*";

  /**
   * The script gives the launcher five seconds to end by itself. Its daemons end when they lose it.
   */
  private static final String SCRIPT =
      "for _ in $(seq 50); do kill -0 $0 || exit; sleep 0.1; done; kill -KILL $0";

  private LauncherReaper() {}

  /** Does nothing except on the first rank of the launcher's own host. */
  static void start() {
    boolean first =
        Stream.of("OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID")
            .anyMatch(variable -> "0".equals(System.getenv(variable)));
    Optional<ProcessHandle> launcher = first ? Launch.ancestor(LAUNCHERS) : Optional.empty();
    if (launcher.isEmpty()) {
      return;
    }
    try {
      // In a session of its own, or the launcher would kill it along with this rank.
      new ProcessBuilder("setsid", "sh", "-c", SCRIPT, Long.toString(launcher.get().pid()))
          .redirectOutput(Redirect.DISCARD)
          .redirectError(Redirect.DISCARD)
          .start();
    } catch (IOException noSetsid) {
      // The ranks still end, and the launcher in its own time.
    }
  }
}
