package rapnet.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/**
 * A nameless temporary file for binary content that arrives as a stream. An entry's indices and
 * value lie far apart in such content, and holding all of it would not leave room on one rank.
 */
final class Spool {
  private final Path source;
  private final Path directory;
  private final long mostBytes;
  private final FileChannel channel;
  private long size;

  private Spool(Path source, long mostBytes) {
    this.source = source;
    this.mostBytes = mostBytes;
    String chosen = Objects.toString(System.getenv("TMPDIR"), "");
    directory = Path.of(chosen.isEmpty() ? System.getProperty("java.io.tmpdir") : chosen);
    try {
      // Unix unlinks it at once, so not even a killed process leaves it behind.
      channel =
          FileChannel.open(
              Files.createTempFile(directory, "rapnet-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException failure) {
      throw unwritten(failure);
    }
  }

  /** What {@code content} appends, under the name of its source. */
  static SharedInput filled(Path source, long mostBytes, Consumer<Spool> content) {
    Spool spool = new Spool(source, mostBytes);
    try {
      content.accept(spool);
      return spool.written();
    } catch (RuntimeException failure) {
      spool.written().close();
      throw failure;
    }
  }

  long size() {
    return size;
  }

  void append(ByteBuffer bytes) {
    size += bytes.remaining();
    if (size > mostBytes) {
      throw new BadInputException(
          source + ": the content is larger than the Java heaps of all ranks together");
    }
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException failure) {
      throw unwritten(failure);
    }
  }

  private SharedInput written() {
    return SharedInput.alone(source, channel, size);
  }

  private EnvironmentException unwritten(IOException failure) {
    return new EnvironmentException(
        "cannot unpack %s into %s: %s; set TMPDIR to a directory with room"
            .formatted(source, directory, FileFaults.reason(failure)),
        failure);
  }
}
