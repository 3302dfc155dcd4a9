package rapnet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The lists that were recorded from release 0.1.0. */
final class Release {
  private static final Path FOLDER =
      Path.of(System.getProperty("rapnet.root"), "mpi-solver/src/test/resources/rapnet/release");

  private Release() {}

  /** The lines of a list, without its comments and blank lines. */
  static List<String> list(String name) throws IOException {
    return Files.readAllLines(FOLDER.resolve(name)).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }
}
