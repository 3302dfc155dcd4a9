package rapnet.app.io;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rapnet.fault.BadInputException;

/** The kinds of compression that are read. Each is known by the first bytes of its data. */
enum Compression {
  GZIP("\037\213"),
  BZIP2("BZh[1-9]"),
  XZ("\3757zXZ"),
  // Parallel zstd begins with a frame that decoders skip.
  ZSTD("\\(\265/\375|[P-_]\\*M\030");

  /** Matches the extension that a compressor adds to a name. */
  static final String EXTENSION = "\\.(?:gz|bz2|xz|zst)";

  private static final long ALWAYS_ALLOWED_BYTES = 1L << 27;
  private static final long LARGEST_RATIO = 500;

  private final Pattern signature;

  Compression(String signature) {
    this.signature = Pattern.compile(signature);
  }

  static Optional<Compression> of(String head) {
    return Stream.of(values()).filter(kind -> kind.signature.matcher(head).lookingAt()).findFirst();
  }

  /** Refuses data that expand far more than real matrices, which shrink to about a tenth. */
  static void refuseBomb(Path path, long compressedBytes, double expandedBytes) {
    if (expandedBytes > ALWAYS_ALLOWED_BYTES + LARGEST_RATIO * compressedBytes) {
      throw new BadInputException(
          "%s: the data expand to more than %s times their size, as a compression bomb does; if the file is sound, decompress it first"
              .formatted(path, LARGEST_RATIO));
    }
  }
}
