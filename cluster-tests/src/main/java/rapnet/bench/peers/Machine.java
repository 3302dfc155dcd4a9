package rapnet.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import rapnet.fault.EnvironmentException;

/** Runs the contenders' processes, one at a time. */
final class Machine {
  /** Ranks for a peer, and threads for us. */
  static final int CORES = 2;

  private Machine() {}

  /** Returns the exit status. All output goes to the log, so that this JVM sleeps meanwhile. */
  static int run(List<String> command, Path log) throws IOException {
    Files.createDirectories(log.toAbsolutePath().getParent());
    Files.writeString(log, String.join(" ", command) + "\n");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    // Settings meant for other jobs could make a peer yield, run unbound, or take other options.
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("OMPI_MCA_(rmaps|hwloc|mpi_yield).*|PETSC_OPTIONS.*"));
    builder.environment().put("OMP_NUM_THREADS", "1");
    builder.environment().put("OPENBLAS_NUM_THREADS", "1");
    // Keeps mpirun from looking for X displays.
    builder.environment().put("HWLOC_COMPONENTS", "-gl");
    Process process = builder.start();
    process.getOutputStream().close();
    Thread stop =
        new Thread(
            () -> {
              process.descendants().forEach(ProcessHandle::destroy);
              process.destroy();
            });
    Runtime.getRuntime().addShutdownHook(stop);
    try {
      int status = process.waitFor();
      Runtime.getRuntime().removeShutdownHook(stop);
      return status;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new EnvironmentException(
          "interrupted while " + command.getFirst() + " ran", interrupted);
    }
  }
}
