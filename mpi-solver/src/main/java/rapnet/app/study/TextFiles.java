package rapnet.app.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import rapnet.app.io.AtomicFile;
import rapnet.fault.EnvironmentException;

/** The small files of a study. */
final class TextFiles {
  private TextFiles() {}

  /** Empty if there is no such file. A log may hold bytes that are not text. */
  static Optional<String> read(Path file) {
    try {
      return Optional.of(new String(Files.readAllBytes(file), UTF_8));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    } catch (IOException failure) {
      throw fault("read", file, failure);
    }
  }

  static void write(Path file, String text) {
    AtomicFile.write(file, stream -> stream.write(text.getBytes(UTF_8)));
  }

  static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException failure) {
      throw fault("delete", file, failure);
    }
  }

  static EnvironmentException fault(String verb, Path file, IOException failure) {
    return new EnvironmentException("cannot " + verb + " " + file + ": " + failure, failure);
  }
}
