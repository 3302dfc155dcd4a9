package rapnet.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Together;
import rapnet.threads.Workers;

/** The files of PETSc, hypre, SciPy and NumPy. */
public final class LibraryFormats {
  private LibraryFormats() {}

  /** Not collective. The files that reading this name may use: itself, and any of hypre's parts. */
  public static List<Path> filesOf(Path name) {
    return Stream.concat(Stream.of(name), HypreNames.related(name).stream()).distinct().toList();
  }

  /** Collective. The file to open for a name, which may be the prefix of hypre's parts. */
  static Path locate(Communicator comm, Path name) {
    Path found = Together.get(comm, () -> comm.rank() == 0 ? HypreNames.resolve(name) : name);
    String other = Gather.everywhere(comm, found.equals(name) ? "" : found.toString());
    return other.isEmpty() ? name : Path.of(other);
  }

  /**
   * Collective. A source that closes the input; or empty, with nothing read, for other formats. Ask
   * before trying edge lists, graphs or tables, which hypre's text resembles.
   */
  static Optional<EntrySource> open(Input input, Workers workers) {
    String head = input.head();
    if (PetscReader.recognises(head)) {
      return Optional.of(PetscReader.open(input));
    }
    if (head.startsWith(NpzArchive.MAGIC)) {
      return Optional.of(BinaryInput.open(input, NpzReader::open));
    }
    if (head.startsWith(NpyArray.MAGIC)) {
      return Optional.of(
          BinaryInput.open(
              input,
              file -> NpyArray.read(file, "the array", 0, file.size()).asMatrix("NumPy .npy")));
    }
    Communicator comm = input.comm();
    boolean numbered = comm.any(comm.rank() == 0 && HypreNames.isNumbered(input.path()));
    boolean text = numbered ? HypreHeader.mayBeText(head) : HypreHeader.isSquareText(head);
    return text || HypreHeader.isBinary(head)
        ? Optional.of(new HypreSource(input, workers, numbered))
        : Optional.empty();
  }

  /**
   * What to read where vectors are wanted: of a PETSc system its right-hand side, and otherwise the
   * source itself. Closing the source closes both.
   */
  static EntrySource vectorsOf(EntrySource source) {
    return source instanceof BinarySource ? source.rightSide().orElse(source) : source;
  }
}
