package rapnet.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** A regular file that every rank has open, in the same version, to read at any position. */
final class SharedInput implements AutoCloseable {
  private static final int SAMPLE_BYTES = 1 << 12;

  private final Path path;
  private final FileChannel channel;
  private final long size;

  private SharedInput(Path path, FileChannel channel, long size) {
    this.path = path;
    this.channel = channel;
    this.size = size;
  }

  /**
   * What tells a regular file from any other, and from its own earlier versions; empty for anything
   * else. Hosts that share a file system agree on it, so the device's number is left out. Even a
   * faithful copy differs, since only reading all of it could prove it faithful.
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

  /** Collective. Empty on all ranks, unless each can open that version of the file. */
  static Optional<SharedInput> open(Communicator comm, Path path, String version) {
    Optional<SharedInput> mine = openVersion(path, version);
    // Hosts that were made from one image may agree on all of that, but for the content.
    long sample = mine.map(SharedInput::sample).orElse(-1L);
    long[] extremes = {sample, -sample};
    comm.allReduce(extremes, 2, Reduction.MIN);
    if (extremes[0] >= 0 && extremes[0] == -extremes[1]) {
      return mine;
    }
    mine.ifPresent(SharedInput::close);
    return Optional.empty();
  }

  /** Not collective. A file that this rank reads for all; the path is its name in messages. */
  static SharedInput alone(Path path, FileChannel channel, long size) {
    return new SharedInput(path, channel, size);
  }

  long size() {
    return size;
  }

  /** Fills the buffer from that position on. */
  void read(long position, ByteBuffer into) {
    int limit = into.limit();
    try {
      for (long at = position; into.position() < limit; ) {
        // The channel copies through a native buffer of the same size, which its thread keeps.
        int count = channel.read(into.limit(Math.min(limit, into.position() + (1 << 22))), at);
        if (count < 0) {
          throw new BadInputException(path + ": the file was cut short while it was read");
        }
        at += count;
      }
    } catch (IOException failure) {
      throw new BadInputException(path + ": " + FileFaults.reason(failure), failure);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException failure) {
      throw new EnvironmentException(path + ": " + FileFaults.reason(failure), failure);
    }
  }

  private static Optional<SharedInput> openVersion(Path path, String version) {
    try {
      // Opening a pipe would wait for a writer.
      if (!Files.isRegularFile(path)) {
        return Optional.empty();
      }
      long size = Files.size(path);
      FileChannel channel = FileChannel.open(path);
      // Asked after opening, which makes NFS refresh what it has cached.
      if (version(path).equals(version) && channel.size() == size) {
        return Optional.of(new SharedInput(path, channel, size));
      }
      channel.close();
      return Optional.empty();
    } catch (IOException unseen) {
      return Optional.empty();
    }
  }

  /** A checksum of both ends, or -1 if they cannot be read. */
  private long sample() {
    CRC32C sum = new CRC32C();
    int bytes = (int) Math.min(size, SAMPLE_BYTES);
    try {
      for (long position : new long[] {0, size - bytes}) {
        ByteBuffer end = ByteBuffer.allocate(bytes);
        read(position, end);
        sum.update(end.flip());
      }
      return sum.getValue();
    } catch (BadInputException unreadable) {
      return -1;
    }
  }
}
