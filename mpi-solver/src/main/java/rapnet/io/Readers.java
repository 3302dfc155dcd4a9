package rapnet.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import rapnet.comm.Communicator;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** Chooses a file's reader by its content. */
final class Readers {
  private record Signature(int offset, String magic, String kind, String advice) {}

  private static final String DECOMPRESS = "decompress it first, or use gzip";
  private static final String EXTRACT = "extract the .mtx file from it";
  private static final String CONVERT = "convert it to Matrix Market";
  private static final List<Signature> UNREAD =
      List.of(
          new Signature(0, "BZh", "compressed with bzip2", DECOMPRESS),
          new Signature(0, "\3757zXZ", "compressed with xz", DECOMPRESS),
          new Signature(0, "(\265/\375", "compressed with zstd", DECOMPRESS),
          new Signature(0, "\037\213", "compressed twice", DECOMPRESS),
          new Signature(257, "ustar", "a tar archive", EXTRACT),
          new Signature(0, "PK\003\004", "a zip or .npz archive", CONVERT),
          new Signature(0, "\223NUMPY", "a NumPy array", CONVERT));

  private Readers() {}

  /** Collective. */
  static EntrySource open(Communicator comm, Workers workers, Path path) {
    Input input = Input.open(comm, LibraryFormats.locate(comm, path));
    try {
      Optional<EntrySource> library = LibraryFormats.open(input, workers);
      if (library.isPresent()) {
        return library.get();
      }
      refuseUnread(input);
      return new MatrixMarketSource(input, workers);
    } catch (RuntimeException failure) {
      input.close();
      throw failure;
    }
  }

  /** Not collective, but the same on every rank. */
  static void refuseUnread(Input input) {
    for (Signature signature : UNREAD) {
      if (input.head().startsWith(signature.magic(), signature.offset())) {
        throw new BadInputException(
            "%s: the file is %s, which is not read; %s"
                .formatted(input.path(), signature.kind(), signature.advice()));
      }
    }
  }
}
