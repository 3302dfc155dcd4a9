package rapnet.io;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Reduction;
import rapnet.comm.Together;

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
    boolean first = comm.rank() == 0;
    // Asked before any opening and again after all, so that a file replaced meanwhile is noticed.
    String version = first ? SharedInput.version(path) : "";
    Optional<InputFile> file =
        Together.get(comm, () -> first ? Optional.of(InputFile.open(path)) : Optional.empty());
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

  /** Collective. The lines after the header. */
  TextRounds remainingLines() {
    if (shared.isEmpty()) {
      return new DealtText(comm, reader);
    }
    long from =
        file.map(InputFile::plainOffset).orElse(0L) + reader.map(LineReader::consumed).orElse(0L);
    return new RangedText(comm, shared.get(), comm.reduce(from, Reduction.MAX));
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
