package rapnet.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;

/** An input's content, to be read at any position by all ranks or by rank 0 alone. */
final class BinaryInput implements AutoCloseable {
  private static final int COPY_BYTES = 1 << 16;

  private final Input input;
  private Optional<SharedInput> file = Optional.empty();
  private int readers = 1;
  private long size;

  private BinaryInput(Input input) {
    this.input = input;
  }

  /** Collective. Hands the content to a reader, whose source then closes it with the input. */
  static EntrySource open(Input input, Function<BinaryInput, EntrySource> reader) {
    BinaryInput content = new BinaryInput(input);
    try {
      content.locate();
      return reader.apply(content);
    } catch (RuntimeException failure) {
      content.close();
      throw failure;
    }
  }

  Communicator comm() {
    return input.comm();
  }

  Path path() {
    return input.path();
  }

  long size() {
    return size;
  }

  /** The ranks below this number may {@link #read}. */
  int readers() {
    return readers;
  }

  /** Not collective. Big-endian, until the caller says otherwise. */
  ByteBuffer read(long position, int bytes) {
    if (position < 0 || position > size - bytes) {
      throw fault("the file ends early; it was cut short or is damaged");
    }
    ByteBuffer buffer = ByteBuffer.allocate(bytes);
    file.orElseThrow().read(position, buffer);
    return buffer.flip();
  }

  /** Collective. Rank 0 reads, and all ranks get what it finds. */
  long[] survey(Supplier<long[]> reading) {
    return Gather.everywhere(
        comm(), Together.get(comm(), () -> comm().rank() == 0 ? reading.get() : new long[0]));
  }

  /** Collective. A few bytes, one char each, on all ranks. */
  String text(long position, int bytes) {
    Supplier<String> reading =
        () -> comm().rank() == 0 ? new String(read(position, bytes).array(), ISO_8859_1) : "";
    return Gather.everywhere(comm(), Together.get(comm(), reading));
  }

  /** Collective. From now on the content is what rank 0 appends, and only that rank reads it. */
  void replace(Consumer<Spool> content) {
    long heaps = (long) ((double) Runtime.getRuntime().maxMemory() * comm().size());
    readAlone(() -> Spool.filled(path(), heaps, content));
  }

  BadInputException fault(String cause) {
    return new BadInputException(path() + ": " + cause);
  }

  /** Not collective. */
  @Override
  public void close() {
    try {
      file.ifPresent(SharedInput::close);
    } finally {
      input.close();
    }
  }

  private void locate() {
    boolean asStored =
        input.stream()
            .filter(in -> in.plainOffset() == 0 && Files.isRegularFile(path()))
            .isPresent();
    if (!comm().any(asStored)) {
      replace(this::copyStream);
    } else if (input.shared().isPresent()) {
      file = input.shared();
      readers = comm().size();
      size = file.get().size();
    } else {
      readAlone(this::reopen);
    }
  }

  private void readAlone(Supplier<SharedInput> opening) {
    Optional<SharedInput> former = file;
    file =
        Together.get(
            comm(), () -> comm().rank() == 0 ? Optional.of(opening.get()) : Optional.empty());
    former.ifPresent(SharedInput::close);
    readers = 1;
    size = comm().reduce(file.map(SharedInput::size).orElse(0L), Reduction.MAX);
  }

  private SharedInput reopen() {
    try {
      long bytes = Files.size(path());
      return SharedInput.alone(path(), FileChannel.open(path()), bytes);
    } catch (IOException failure) {
      throw new BadInputException(path() + ": " + FileFaults.reason(failure), failure);
    }
  }

  private void copyStream(Spool spool) {
    InputFile stream = input.stream().orElseThrow();
    byte[] bytes = new byte[COPY_BYTES];
    for (int count = stream.read(bytes, 0); count > 0; count = stream.read(bytes, 0)) {
      spool.append(ByteBuffer.wrap(bytes, 0, count));
    }
  }
}
