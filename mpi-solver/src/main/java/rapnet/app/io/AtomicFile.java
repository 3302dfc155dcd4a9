package rapnet.app.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import rapnet.fault.EnvironmentException;

/**
 * An output that appears whole or not at all: it is written beside its place and then renamed, so
 * an earlier file survives a failure. Devices and pipes are written directly. Not collective.
 */
public final class AtomicFile implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path path;
  private final Path target;
  private @Nullable Draft draft;
  private OutputStream raw = OutputStream.nullOutputStream();
  private OutputStream stream = raw;

  /** Writes a file's content. It may close the stream, but need not. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream stream) throws IOException;
  }

  private AtomicFile(Path path, Path target) {
    this.path = path;
    this.target = target;
  }

  /** A name that cannot be written is bad input; a later failure is the environment's. */
  public static void write(Path path, Content content) {
    try (AtomicFile file = open(path, false)) {
      file.append(content);
      file.commit();
    }
  }

  /** Fails as {@link #write} would for a bad name, and leaves nothing behind. */
  public static void checkWritable(Path path) {
    // Opening a pipe would wait for its reader, and closing it would send that reader away.
    if (!Destination.of(path).isStream()) {
      open(path, false, _ -> {}).close();
    }
  }

  static AtomicFile open(Path path, boolean gzip) {
    return open(path, gzip, Draft::watch);
  }

  private static AtomicFile open(Path path, boolean gzip, Consumer<Draft> guard) {
    Destination destination = Destination.of(path);
    AtomicFile file = new AtomicFile(path, destination.target());
    try {
      file.raw = destination.isStream() ? destination.openStream() : file.openDraft(guard);
      file.stream =
          gzip ? new FastGzipStream(file.raw) : new BufferedOutputStream(file.raw, BUFFER_BYTES);
      if (file.draft != null) {
        file.inheritPermissions(file.draft.path());
      }
      return file;
    } catch (IOException failure) {
      file.close();
      throw Destination.refusal(path, FileFaults.reason(failure));
    }
  }

  /** Returns the file that {@link #commit} renames. A stream has none. */
  Optional<Path> draft() {
    return Optional.ofNullable(draft).map(Draft::path);
  }

  void append(Content content) {
    try {
      content.writeTo(stream);
    } catch (IOException failure) {
      throw failed(failure);
    } catch (UncheckedIOException failure) {
      throw failed(new IOException(failure.getMessage(), failure));
    }
  }

  void commit() {
    try {
      stream.close();
      if (draft != null) {
        // Otherwise a crash of the machine could leave the new name on an empty file.
        try (FileChannel written = FileChannel.open(draft.path(), WRITE)) {
          written.force(false);
        }
        Files.move(draft.path(), target, ATOMIC_MOVE);
      }
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  /** Discards whatever was not committed. */
  @Override
  public void close() {
    try {
      try {
        raw.close();
      } finally {
        if (draft != null) {
          draft.close();
        }
      }
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  private OutputStream openDraft(Consumer<Draft> guard) throws IOException {
    Draft opened = new Draft(target);
    draft = opened;
    opened.removeAbandoned();
    guard.accept(opened);
    return Files.newOutputStream(opened.path(), CREATE_NEW, WRITE);
  }

  private void inheritPermissions(Path successor) throws IOException {
    PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
    if (old != null && !Files.notExists(target)) {
      Files.setPosixFilePermissions(successor, old.readAttributes().permissions());
    }
  }

  private EnvironmentException failed(IOException failure) {
    return FileFaults.unwritten(path, failure);
  }

  /** Digits compress little better at the higher levels, which take several times as long. */
  private static final class FastGzipStream extends GZIPOutputStream {
    FastGzipStream(OutputStream compressed) throws IOException {
      super(compressed, BUFFER_BYTES);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
