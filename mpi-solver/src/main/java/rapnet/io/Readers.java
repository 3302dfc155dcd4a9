package rapnet.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import rapnet.comm.Communicator;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** Chooses a file's reader by its content. */
final class Readers {
  private record Signature(String magic, String kind, String advice) {}

  private static final String DECOMPRESS = "decompress it first, or use gzip or bzip2";
  private static final String CONVERT = "save the matrix as Matrix Market or .npz";
  private static final List<Signature> UNREAD =
      List.of(
          new Signature("\3757zXZ", "compressed with xz", DECOMPRESS),
          new Signature("(\265/\375", "compressed with zstd", DECOMPRESS),
          new Signature("\037\213", "compressed twice", DECOMPRESS),
          new Signature("BZh91AY", "compressed twice", DECOMPRESS),
          new Signature("MATLAB ", "a MATLAB file", CONVERT),
          new Signature("\211HDF", "HDF5", CONVERT),
          new Signature("version https://git-lfs", "a Git LFS pointer", "run git lfs pull"),
          new Signature("<!DOCTYPE", "a web page", "download the file itself"),
          new Signature("<!doctype", "a web page", "download the file itself"));

  private Readers() {}

  /** Collective. */
  static EntrySource matrix(Communicator comm, Workers workers, Path path, ReadOptions options) {
    Input input = Input.open(comm, LibraryFormats.locate(comm, path));
    input.reportTo(options.progress());
    Supplier<EntrySource> text = () -> TextFormats.matrix(refuseUnread(input), workers, options);
    return own(
        input,
        options.graph() == ReadOptions.Graph.BY_CONTENT
            ? () -> LibraryFormats.open(input, workers).orElseGet(text)
            : text);
  }

  /** Collective. The vertices are those of the matrix, if it came from an edge list. */
  static EntrySource vectors(Communicator comm, Path path, Optional<long[]> vertices) {
    Input input = Input.open(comm, LibraryFormats.locate(comm, path));
    return own(
        input,
        () ->
            LibraryFormats.open(input, Workers.SERIAL)
                .map(LibraryFormats::vectorsOf)
                .orElseGet(() -> TextFormats.vectors(refuseUnread(input), vertices)));
  }

  /** Closes the input unless a source takes it over. */
  static EntrySource own(Input input, Supplier<EntrySource> opening) {
    try {
      return opening.get();
    } catch (RuntimeException failure) {
      input.close();
      throw failure;
    }
  }

  /** Not collective, but the same on every rank. */
  static Input refuseUnread(Input input) {
    for (Signature signature : UNREAD) {
      if (input.head().startsWith(signature.magic())) {
        throw new BadInputException(
            "%s: the file is %s, which is not read; %s"
                .formatted(input.path(), signature.kind(), signature.advice()));
      }
    }
    return input;
  }
}
