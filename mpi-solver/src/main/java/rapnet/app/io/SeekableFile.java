package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.apache.commons.io.function.IOSupplier;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;

/** A file that is read at any position, either by every rank or by rank 0 for all. */
final class SeekableFile implements AutoCloseable {
  // In a file sorted by row only some ranks receive in each round, so rounds should be few.
  private static final int ROUNDS = 16;
  private static final int FINGERPRINT_BYTES = 1 << 12;
  // A channel copies through a native buffer as large as the request, which its thread then keeps.
  private static final int LARGEST_READ = 1 << 22;

  private final Communicator comm;
  private final Path path;
  private final Optional<FileChannel> channel;
  private final int readers;
  private final long size;

  /** Takes one rank's run of items, from {@code from} up to {@code to}. It may be empty. */
  @FunctionalInterface
  interface RunReader {
    void read(long from, long to);
  }

  private SeekableFile(Communicator comm, Path path, Optional<FileChannel> channel, int readers) {
    this.comm = comm;
    this.path = path;
    this.channel = channel;
    this.readers = readers;
    long own =
        Together.get(comm, () -> channel.isEmpty() ? 0L : reading(path, channel.get()::size));
    size = comm.reduce(own, Reduction.MAX);
  }

  /** Collective. Only rank 0 opens the channel. The path names it in messages. */
  static SeekableFile onFirstRank(Communicator comm, Path path, IOSupplier<FileChannel> opening) {
    return new SeekableFile(comm, path, FirstRank.keep(comm, () -> reading(path, opening)), 1);
  }

  /** Collective. Returns nothing on any rank, unless each can open that version of the file. */
  static Optional<SeekableFile> onAllRanks(Communicator comm, Path path, String version) {
    Optional<FileChannel> channel = Optional.empty();
    long fingerprint = -1;
    try {
      // Opening a pipe would wait for a writer.
      if (Files.isRegularFile(path)) {
        channel = Optional.of(FileChannel.open(path));
        // Opening makes NFS refresh what it has cached, so the version is asked for afterwards.
        fingerprint = version(path).equals(version) ? fingerprint(channel.get()) : -1;
      }
    } catch (IOException unseen) {
      // Rank 0 reads for all, and reports the failure if it meets it too.
    }
    long[] extremes = {fingerprint, -fingerprint};
    comm.allReduce(extremes, 2, Reduction.MIN);
    if (extremes[0] >= 0 && extremes[0] == -extremes[1]) {
      return Optional.of(new SeekableFile(comm, path, channel, comm.size()));
    }
    channel.ifPresent(open -> FileFaults.close(path, open));
    return Optional.empty();
  }

  /**
   * Returns what tells a regular file from any other, and from its own earlier versions. Hosts that
   * share a file system must agree on it, so the device's number is left out. Even a faithful copy
   * differs, since only reading all of it could prove it faithful.
   */
  static String version(Path path) {
    try {
      return Files.isRegularFile(path)
          ? new TreeMap<>(Files.readAttributes(path, "unix:ino,size,lastModifiedTime,ctime"))
              .toString()
          : "";
    } catch (IOException | UnsupportedOperationException unknown) {
      return "";
    }
  }

  Communicator comm() {
    return comm;
  }

  Path path() {
    return path;
  }

  long size() {
    return size;
  }

  /** The ranks below this number may read. */
  int readers() {
    return readers;
  }

  FileChannel channel() {
    return channel.orElseThrow();
  }

  /** Not collective. The buffer is big-endian. */
  ByteBuffer read(long position, int bytes) {
    if (position < 0 || position > size - bytes) {
      throw fault("the file ends early; it was cut short or is damaged");
    }
    ByteBuffer buffer = ByteBuffer.allocate(bytes);
    while (buffer.position() < bytes) {
      buffer.limit((int) Math.min(bytes, (long) buffer.position() + LARGEST_READ));
      if (reading(path, () -> channel().read(buffer, position + buffer.position())) < 0) {
        throw fault("the file was cut short while it was read");
      }
    }
    return buffer.flip();
  }

  /** Collective. Returns a few bytes on every rank, one char for each. */
  String text(long position, int bytes) {
    return FirstRank.broadcast(comm, () -> new String(read(position, bytes).array(), ISO_8859_1));
  }

  /**
   * Collective. Shares out items in rounds, in which the ranks' runs follow each other. So entries
   * reach their owners in the order of the file, and no rank holds much of its share at once.
   */
  void forEachRun(long from, long to, int shortRun, int longestRun, RunReader reader) {
    long share = Math.ceilDiv(to - from, readers);
    long run =
        Math.clamp(Math.max(Math.min(share, shortRun), Math.ceilDiv(share, ROUNDS)), 1, longestRun);
    for (long round = from; round < to; round += run * readers) {
      long first = comm.rank() < readers ? Math.min(round + run * comm.rank(), to) : to;
      reader.read(first, Math.min(first + run, to));
    }
  }

  BadInputException fault(String cause) {
    return new BadInputException(path + ": " + cause);
  }

  /** Not collective. */
  @Override
  public void close() {
    channel.ifPresent(open -> FileFaults.close(path, open));
  }

  /** Hosts that were made from one image may agree on a file's version, but not on its ends. */
  private static long fingerprint(FileChannel channel) throws IOException {
    CRC32C sum = new CRC32C();
    for (long position : new long[] {0, Math.max(0, channel.size() - FINGERPRINT_BYTES)}) {
      ByteBuffer end = ByteBuffer.allocate(FINGERPRINT_BYTES);
      channel.read(end, position);
      sum.update(end.flip());
    }
    return sum.getValue();
  }

  private static <T> T reading(Path path, IOSupplier<T> work) {
    try {
      return work.get();
    } catch (IOException failure) {
      throw FileFaults.unreadable(path, "", failure);
    }
  }
}
