package rapnet.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;
import rapnet.fault.BadInputException;

/** Finds a matrix in a tar archive, as the SuiteSparse Matrix Collection lays them out. */
final class TarArchive {
  private static final String EXTENSION = ".mtx";
  private static final String RIGHT_SIDE = "_b" + EXTENSION;
  private static final int MOST_MEMBERS = 10_000;
  private static final int LARGEST_HEADER = 1 << 20;

  private final Path path;
  private final MeteredStream bytes;
  private final TarArchiveInputStream members;
  private final List<String> matrices = new ArrayList<>();
  private long headerEnd = Long.MAX_VALUE;
  private int seen;

  TarArchive(Path path, InputStream stream) {
    this.path = path;
    bytes = new MeteredStream(stream, this::checkHeaderLength);
    members = new TarArchiveInputStream(bytes, UTF_8.name());
  }

  /** NAME/NAME.mtx, as opposed to the vectors and further matrices beside it. */
  static boolean isMainMatrix(String member) {
    List<String> parts = List.of(member.split("/", -1));
    return parts.size() > 1 && parts.getLast().equals(parts.get(parts.size() - 2) + EXTENSION);
  }

  /** Moves to the first Matrix Market file of a wanted name, or to the archive's end. */
  Optional<String> advanceTo(Predicate<String> wanted) throws IOException {
    for (TarArchiveEntry entry = next(); entry != null; entry = next()) {
      String name = entry.getName();
      // macOS adds a "._" twin to each file.
      if (entry.isFile()
          && name.toLowerCase(Locale.ROOT).endsWith(EXTENSION)
          && !("/" + name).contains("/._")) {
        matrices.add(name);
        if (wanted.test(name)) {
          return Optional.of(name);
        }
      }
    }
    // The checksum of a compressed archive comes last.
    bytes.transferTo(OutputStream.nullOutputStream());
    return Optional.empty();
  }

  /** The content of the file that was moved to. Closing it closes the archive. */
  InputStream member() {
    return members;
  }

  /** At the end of an archive without a main matrix. */
  String onlyMatrix() {
    List<String> found = matrices.stream().filter(name -> !name.endsWith(RIGHT_SIDE)).toList();
    if (found.size() != 1) {
      throw new BadInputException(
          "%s: the tar archive holds %d .mtx files, and none is NAME/NAME.mtx; extract the one to read"
              .formatted(path, found.size()));
    }
    return found.getFirst();
  }

  /** At the archive's end. */
  Optional<String> rightSideOf(String matrix) {
    String name = matrix.substring(0, matrix.length() - EXTENSION.length()) + RIGHT_SIDE;
    return Optional.of(name).filter(matrices::contains);
  }

  private @Nullable TarArchiveEntry next() throws IOException {
    if (seen++ > MOST_MEMBERS) {
      throw new BadInputException(
          "%s: the tar archive has more than %d members; extract the one to read"
              .formatted(path, MOST_MEMBERS));
    }
    if (members.getCurrentEntry() != null) {
      members.transferTo(OutputStream.nullOutputStream());
    }
    // The library holds a header in memory, however long it claims to be.
    headerEnd = bytes.count() + LARGEST_HEADER;
    TarArchiveEntry entry = members.getNextEntry();
    headerEnd = Long.MAX_VALUE;
    if (entry != null && (!entry.isCheckSumOK() || entry.isSparse())) {
      throw new IOException("a member has a wrong checksum, or holes");
    }
    return entry;
  }

  private void checkHeaderLength(long position) {
    if (position > headerEnd) {
      throw new BadInputException(path + ": the tar data are damaged (a header is over 1 MB)");
    }
  }
}
