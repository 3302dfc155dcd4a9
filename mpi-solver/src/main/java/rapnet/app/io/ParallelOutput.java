package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOConsumer;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Route;
import rapnet.comm.Together;

/**
 * A file that all ranks fill, in chunks of bounded size. Where they share a file system, each
 * writes at its own offsets. Otherwise they send their chunks to rank 0. Failures reach every rank.
 */
final class ParallelOutput {
  private static final int CHUNK_BYTES = 1 << 20;
  // Other file systems, such as SMB or an object store, may let one host undo another's writes.
  private static final Pattern KEEPS_WRITES_APART =
      Pattern.compile(
          "ext[234]|xfs|btrfs|zfs|f2fs|tmpfs|overlay|apfs|nfs4?|lustre|gpfs|beegfs|ceph|panfs|wekafs");

  private final Communicator comm;
  private final Path path;
  private final Optional<AtomicFile> file;
  // This is rank 0's draft of the file. It is open on all ranks, or on none.
  private final Optional<FileChannel> shared;
  private long length;

  /** Formats the items from {@code from} up to {@code to}. It may be asked twice for the same. */
  @FunctionalInterface
  private interface Formatter {
    byte[] format(int from, int to);
  }

  private ParallelOutput(Communicator comm, Path path, Optional<AtomicFile> file, boolean gzip) {
    this.comm = comm;
    this.path = path;
    this.file = file;
    // Offsets cost a second formatting, and are not known in a compressed file.
    Optional<Path> draft =
        gzip || comm.size() == 1 ? Optional.empty() : file.flatMap(AtomicFile::draft);
    Optional<FileChannel> mine =
        join(Gather.everywhere(comm, draft.map(Path::toString).orElse("")));
    shared = comm.any(mine.isEmpty()) ? Optional.empty() : mine;
    if (shared.isEmpty()) {
      mine.ifPresent(IOUtils::closeQuietly);
    }
  }

  /** Collective. The file appears once {@code content} has returned on every rank. */
  static void write(Communicator comm, Path path, Consumer<ParallelOutput> content) {
    boolean gzip = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    Optional<AtomicFile> file = FirstRank.keep(comm, () -> AtomicFile.open(path, gzip));
    ParallelOutput output = new ParallelOutput(comm, path, file, gzip);
    try {
      content.accept(output);
      // A full disk or quota may show only now.
      output.onShared(
          channel -> {
            channel.force(false);
            channel.close();
          });
      Together.run(comm, () -> file.ifPresent(AtomicFile::commit));
    } finally {
      output.shared.ifPresent(IOUtils::closeQuietly);
      file.ifPresent(AtomicFile::close);
    }
  }

  /** Collective. Writes rank 0's text, one byte for each char. */
  void appendOnce(String text) {
    appendText(comm.rank() == 0 ? 1 : 0, text.length(), (chunk, _) -> chunk.append(text));
  }

  /** Collective. Writes each rank's items in turn. Each takes about that many bytes. */
  void appendText(int items, int itemBytes, ObjIntConsumer<StringBuilder> format) {
    append(
        items,
        itemBytes,
        (from, to) -> {
          StringBuilder text = new StringBuilder((to - from) * itemBytes);
          IntStream.range(from, to).forEach(item -> format.accept(text, item));
          return text.toString().getBytes(ISO_8859_1);
        });
  }

  /** Collective. Writes items of exactly that many bytes. The buffer starts as big-endian. */
  void appendBinary(int items, int itemBytes, ObjIntConsumer<ByteBuffer> format) {
    append(
        items,
        itemBytes,
        (from, to) -> {
          ByteBuffer bytes = ByteBuffer.allocate((to - from) * itemBytes);
          IntStream.range(from, to).forEach(item -> format.accept(bytes, item));
          return bytes.array();
        });
  }

  private void append(int items, int itemBytes, Formatter formatter) {
    int perChunk = Math.ceilDiv(CHUNK_BYTES, Math.max(1, itemBytes));
    int chunks = Math.ceilDiv(items, perChunk);
    IntFunction<byte[]> chunk =
        at -> formatter.format(at * perChunk, (int) Math.min(items, (at + 1L) * perChunk));
    if (shared.isPresent()) {
      writeOwn(chunks, chunk);
    } else {
      relay(chunks, chunk);
    }
  }

  /** Formats the chunks twice, first for their length, so that they need not be held together. */
  private void writeOwn(int chunks, IntFunction<byte[]> chunk) {
    long[] bytesByRank =
        comm.allGather(IntStream.range(0, chunks).mapToLong(at -> chunk.apply(at).length).sum());
    long offset = length + Arrays.stream(bytesByRank, 0, comm.rank()).sum();
    length += Arrays.stream(bytesByRank).sum();
    onShared(
        channel -> {
          OutputStream stream = Channels.newOutputStream(channel.position(offset));
          for (int at = 0; at < chunks; at++) {
            stream.write(chunk.apply(at));
          }
        });
  }

  private void relay(int chunks, IntFunction<byte[]> chunk) {
    long[] chunksByRank = comm.allGather(chunks);
    for (int sender = 0; sender < comm.size(); sender++) {
      for (int at = 0; at < chunksByRank[sender]; at++) {
        byte[] mine = sender == comm.rank() ? chunk.apply(at) : new byte[0];
        int[] countByRank = new int[comm.size()];
        countByRank[0] = mine.length;
        byte[] bytes = Route.sending(comm, countByRank).send(mine);
        Together.run(
            comm, () -> file.ifPresent(open -> open.append(stream -> stream.write(bytes))));
      }
    }
  }

  private void onShared(IOConsumer<FileChannel> work) {
    Together.run(
        comm,
        () -> {
          try {
            if (shared.isPresent()) {
              work.accept(shared.get());
            }
          } catch (IOException failure) {
            throw FileFaults.unwritten(path, failure);
          }
        });
  }

  /** A draft's name is unique, so a rank that finds it shares the file system. */
  private static Optional<FileChannel> join(String draft) {
    try {
      String type = draft.isEmpty() ? "" : Files.getFileStore(Path.of(draft)).type();
      // Without DSYNC, Linux's NFS client may widen a write to its page, over a neighbour's bytes.
      Set<OpenOption> options = type.startsWith("nfs") ? Set.of(WRITE, DSYNC) : Set.of(WRITE);
      return KEEPS_WRITES_APART.matcher(type).matches()
          ? Optional.of(FileChannel.open(Path.of(draft), options))
          : Optional.empty();
    } catch (IOException | InvalidPathException unseen) {
      return Optional.empty();
    }
  }
}
