package rapnet.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import rapnet.app.io.MatrixFiles;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;

/** Keeps an output from replacing a file that the same command uses for something else. */
final class Overwrites {
  private Overwrites() {}

  /** Collective. */
  static void refuse(Communicator comm, @Nullable Path output, @Nullable Path... others) {
    Together.onFirstRank(
        comm,
        () -> {
          for (Path other : others) {
            if (output != null && other != null) {
              refuse(output, other);
            }
          }
        });
  }

  private static void refuse(Path output, Path other) {
    for (Path file : MatrixFiles.filesOf(other)) {
      if (same(output, file)) {
        String role = file.equals(other) ? " is named twice" : " is a part of " + other;
        throw new BadInputException(output + role + ", and writing it would lose " + file);
      }
    }
  }

  private static boolean same(Path output, Path other) {
    if (!Files.exists(output)) {
      return output.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
    try {
      return Files.isRegularFile(output) && Files.isSameFile(output, other);
    } catch (IOException unreadable) {
      // Reading the other file will report that, and better.
      return false;
    }
  }
}
