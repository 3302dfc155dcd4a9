package rapnet.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Together;

/** A file that all ranks fill, in chunks of bounded size. */
final class ParallelOutput {
  private static final int CHUNK_BYTES = 1 << 20;

  private final Communicator comm;
  private final RankOutput output;

  private ParallelOutput(Communicator comm, RankOutput output) {
    this.comm = comm;
    this.output = output;
  }

  /** Collective. The file appears once {@code content} has returned on every rank. */
  static void write(Communicator comm, Path path, boolean gzip, Consumer<ParallelOutput> content) {
    Optional<AtomicFile> file =
        Together.get(
            comm,
            () -> comm.rank() == 0 ? Optional.of(AtomicFile.open(path, gzip)) : Optional.empty());
    try {
      // Offsets cost a second formatting, and are not known in a compressed file.
      Optional<Path> draft =
          gzip || comm.size() == 1 ? Optional.empty() : file.flatMap(AtomicFile::draft);
      try (RankOutput output =
          SharedOutput.open(comm, path, draft).orElseGet(() -> new RelayedOutput(comm, file))) {
        content.accept(new ParallelOutput(comm, output));
        output.finish();
      }
      Together.run(comm, () -> file.ifPresent(AtomicFile::commit));
    } finally {
      file.ifPresent(AtomicFile::close);
    }
  }

  /** Collective. Writes rank 0's text. */
  void appendOnce(String text) {
    appendOnce(text.getBytes(ISO_8859_1));
  }

  /** Collective. Writes rank 0's bytes. */
  void appendOnce(byte[] bytes) {
    output.append(comm.rank() == 0 ? List.of(bytes) : List.of());
  }

  /** Collective. Writes each rank's items in turn; they are asked for ascending, once or twice. */
  void appendByRank(int items, ObjIntConsumer<StringBuilder> format) {
    output.append(() -> chunks(items, format));
  }

  /** Collective. As for text, with items of that many bytes. The buffer starts as big-endian. */
  void appendByRank(int items, int itemBytes, ObjIntConsumer<ByteBuffer> format) {
    int perChunk = Math.ceilDiv(CHUNK_BYTES, itemBytes);
    IntFunction<byte[]> chunk =
        number -> {
          int first = number * perChunk;
          int count = Math.min(perChunk, items - first);
          ByteBuffer bytes = ByteBuffer.allocate(count * itemBytes);
          for (int item = first; item < first + count; item++) {
            format.accept(bytes, item);
          }
          return bytes.array();
        };
    output.append(
        () -> IntStream.range(0, Math.ceilDiv(items, perChunk)).mapToObj(chunk).iterator());
  }

  private static Iterator<byte[]> chunks(int items, ObjIntConsumer<StringBuilder> format) {
    return new Iterator<>() {
      private final StringBuilder chunk = new StringBuilder();
      private int item;

      @Override
      public boolean hasNext() {
        return item < items;
      }

      @Override
      public byte[] next() {
        chunk.setLength(0);
        while (item < items && chunk.length() < CHUNK_BYTES) {
          format.accept(chunk, item++);
        }
        return chunk.toString().getBytes(ISO_8859_1);
      }
    };
  }
}
