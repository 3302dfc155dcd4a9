package rapnet.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;

/**
 * A file of any format, as all ranks see it. Rank 0's view is the one that counts: it reads the
 * header, and the rest too unless every rank can read the same bytes for itself.
 */
final class Input implements AutoCloseable {
  private final Communicator comm;
  private final Path path;
  private final Optional<InputFile> file;
  private final Optional<LineReader> reader;
  private final String head;
  private final Optional<SharedInput> shared;
  private @Nullable TextSample sample;
  private Optional<String> rightSideMember = Optional.empty();
  private DoubleConsumer progress = _ -> {};

  private Input(Communicator comm, Path path, Optional<InputFile> file, String version) {
    this.comm = comm;
    this.path = path;
    this.file = file;
    reader = file.map(LineReader::new);
    head = Gather.everywhere(comm, file.map(InputFile::head).orElse(""));
    boolean plain = comm.size() > 1 && file.isPresent() && file.get().plainOffset() >= 0;
    String wanted = Gather.everywhere(comm, plain ? version : "");
    shared = wanted.isEmpty() ? Optional.empty() : SharedInput.open(comm, path, wanted);
  }

  /** Collective. */
  static Input open(Communicator comm, Path path) {
    return open(comm, path, Optional.empty());
  }

  private static Input open(Communicator comm, Path path, Optional<String> member) {
    boolean first = comm.rank() == 0;
    // Asked before any opening and again after all, so that a file replaced meanwhile is noticed.
    String version = first ? SharedInput.version(path) : "";
    Optional<InputFile> file =
        Together.get(
            comm, () -> first ? Optional.of(InputFile.open(path, member)) : Optional.empty());
    return new Input(comm, path, file, version);
  }

  Communicator comm() {
    return comm;
  }

  Path path() {
    return path;
  }

  /** The first few hundred bytes of the content, one char each, by which to choose a format. */
  String head() {
    return head;
  }

  /** Collective, before any of the content is taken. Its first lines. */
  TextSample sample() {
    if (sample == null) {
      String text = Together.get(comm, () -> file.map(TextSample::take).orElse(""));
      sample = TextSample.of(Gather.everywhere(comm, text));
    }
    return sample;
  }

  /** Collective. The content's name in its archive; empty if it is in none. */
  String member() {
    return Gather.everywhere(comm, file.flatMap(InputFile::member).orElse(""));
  }

  /** Collective, after the content. Reads on to an archive's end, where its checksum is. */
  void finishArchive() {
    rightSideMember = Together.get(comm, () -> file.flatMap(InputFile::finishArchive));
  }

  /** Collective. Opens the right-hand side in a finished archive, if it has one. */
  Optional<Input> rightSideInArchive() {
    String name = Gather.everywhere(comm, rightSideMember.orElse(""));
    if (name.isEmpty()) {
      return Optional.empty();
    }
    if (comm.any(rightSideMember.isPresent() && !Files.isRegularFile(path))) {
      throw new BadInputException(
          path
              + ": an archive in a pipe cannot be read again for its right-hand side; save it to a file, or give --rhs");
    }
    return Optional.of(open(comm, path, Optional.of(name)));
  }

  /** Who is told what fraction of the lines has been read. */
  void reportTo(DoubleConsumer listener) {
    progress = listener;
  }

  void report(double fraction) {
    progress.accept(fraction);
  }

  /** Collective. A bound on the content's length, which is loose for pipes and compressed files. */
  long mostBytes() {
    return comm.reduce(file.map(InputFile::mostBytes).orElse(0L), Reduction.MAX);
  }

  /** On rank 0 alone: the content from its start, for a reader that takes no lines. */
  Optional<InputFile> stream() {
    return file;
  }

  /**
   * Present on all ranks or on none: the same bytes, where there are several ranks to share them.
   */
  Optional<SharedInput> shared() {
    return shared;
  }

  /** Collective. Rank 0 takes single lines, and all ranks get what it makes of them. */
  long[] header(Function<LineReader, long[]> parse) {
    return Gather.everywhere(comm, Together.get(comm, () -> reader.map(parse).orElse(new long[0])));
  }

  /** Collective. Passes over lines that the sample has shown. */
  void skipLines(int count) {
    Together.run(comm, () -> reader.ifPresent(lines -> lines.skip(count)));
  }

  /** Collective. The lines after the header, which may have up to that many bytes each. */
  TextRounds remainingLines(int longestLine) {
    if (shared.isEmpty()) {
      reader.ifPresent(lines -> lines.allow(longestLine));
      return new DealtText(comm, reader);
    }
    long from =
        file.map(InputFile::plainOffset).orElse(0L) + reader.map(LineReader::consumed).orElse(0L);
    return new RangedText(comm, shared.get(), comm.reduce(from, Reduction.MAX), longestLine);
  }

  /** Not collective. */
  @Override
  public void close() {
    try {
      shared.ifPresent(SharedInput::close);
    } finally {
      file.ifPresent(InputFile::close);
    }
  }
}
