package rapnet.comm.mpj;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import rapnet.comm.net.Endpoint;

/**
 * The file in which rank 0 leaves its address. It is named after the job, in a directory that all
 * ranks see.
 */
record AddressFile(Path directory, Path path) {
  /** An older file is that of a job that was killed while its ranks met. */
  private static final Duration LIFETIME = Duration.ofDays(1);

  static AddressFile of(Path directory, String job) {
    // The job's name may hold a launcher's secret, or characters that a file name cannot.
    UUID name = UUID.nameUUIDFromBytes(job.getBytes(StandardCharsets.UTF_8));
    return new AddressFile(directory, directory.resolve(name.toString()));
  }

  /** Replaces what an earlier job of the same name left. */
  void write(Endpoint endpoint) throws IOException {
    Files.createDirectories(directory);
    deleteStaleFiles();
    // A temporary file is readable by its owner alone.
    Path draft = Files.writeString(Files.createTempFile(directory, "draft", ""), endpoint.text());
    Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    // The job may be cancelled while it waits.
    path.toFile().deleteOnExit();
  }

  Endpoint read() throws IOException {
    // Opening the directory makes an NFS client forget that the file was missing.
    try (DirectoryStream<Path> _ = Files.newDirectoryStream(directory)) {
      return Endpoint.parse(Files.readString(path));
    } catch (NoSuchFileException absent) {
      throw new IOException("it left no address", absent);
    }
  }

  void delete() throws IOException {
    Files.deleteIfExists(path);
  }

  private void deleteStaleFiles() throws IOException {
    Instant oldest = Instant.now().minus(LIFETIME);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(directory)) {
      for (Path file : files) {
        try {
          if (Files.getLastModifiedTime(file).toInstant().isBefore(oldest)) {
            Files.delete(file);
          }
        } catch (IOException notOurs) {
          // Another job removed it first, or another user owns it.
        }
      }
    }
  }
}
