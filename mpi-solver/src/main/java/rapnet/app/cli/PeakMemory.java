package rapnet.app.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;

/** The most memory that a rank's process has had resident. */
final class PeakMemory {
  private static final Path STATUS = Path.of("/proc/self/status");

  private PeakMemory() {}

  /** Collective. In bytes, of the busiest rank; null where the system does not tell. */
  static @Nullable Long ofBusiestRank(Communicator comm) {
    long most = comm.reduce(own(), Reduction.MAX);
    return most == 0 ? null : most;
  }

  private static long own() {
    try {
      return Files.readAllLines(STATUS, StandardCharsets.ISO_8859_1).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("[^0-9]", "")))
          .sum();
    } catch (IOException notLinux) {
      return 0;
    }
  }
}
