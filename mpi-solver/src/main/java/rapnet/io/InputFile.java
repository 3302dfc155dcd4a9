package rapnet.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/**
 * A file's content, with compression, archive and byte-order mark taken off. Pipes are read only
 * once.
 */
final class InputFile implements AutoCloseable {
  private static final int HEAD_BYTES = 512;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final String GZIP_MAGIC = "\037\213";
  private static final Pattern BZIP2_MAGIC = Pattern.compile("BZh[1-9]");
  private static final String TAR_MAGIC = "ustar";
  private static final int TAR_MAGIC_AT = 257;
  private static final String UTF_8_MARK = "\357\273\277";

  private final Path path;
  private MeteredStream stored = new MeteredStream(InputStream.nullInputStream(), _ -> {});
  private InputStream stream = stored;
  private long storedBytes;
  private long mostBytes = Long.MAX_VALUE;
  private long plainOffset;
  private String head = "";
  private String packing = "";
  private @Nullable TarArchive archive;
  private Optional<String> member = Optional.empty();

  private InputFile(Path path) {
    this.path = path;
  }

  static InputFile open(Path path) {
    return open(path, Optional.empty());
  }

  /** Of a tar archive, opens the member that is named, or else its matrix. */
  static InputFile open(Path path, Optional<String> member) {
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + ": is a directory, not a file");
    }
    InputFile file = new InputFile(path);
    try {
      file.unwrap(member);
    } catch (IOException | RuntimeException failure) {
      file.close();
      throw file.unreadable(failure);
    }
    TarArchive searched = file.archive;
    if (searched == null || file.member.isPresent()) {
      return file;
    }
    file.close();
    if (member.isPresent() || !Files.isRegularFile(path)) {
      throw new BadInputException(
          path + ": the tar archive holds no " + member.orElse("NAME/NAME.mtx"));
    }
    return open(path, Optional.of(searched.onlyMatrix()));
  }

  Path path() {
    return path;
  }

  /** The first few hundred bytes of the content, one char each. They are still to be read. */
  String head() {
    return head;
  }

  /** The next bytes, one char each; fewer only at the end. They are still to be read. */
  String peek(int bytes) {
    try {
      return lookAhead(bytes);
    } catch (IOException | RuntimeException failure) {
      throw unreadable(failure);
    }
  }

  /** A bound on the content's length, which is loose for pipes and compressed files. */
  long mostBytes() {
    return mostBytes;
  }

  /** Where the content starts in the file, or -1 if it is stored in another form. */
  long plainOffset() {
    return plainOffset;
  }

  /** How much of the file has been read; zero for a pipe. */
  double fractionRead() {
    return storedBytes == 0 ? 0 : (double) stored.count() / storedBytes;
  }

  /** The name of the content in its archive. */
  Optional<String> member() {
    return member;
  }

  /** Reads an archive to its end. The member that is the content's right-hand side. */
  Optional<String> finishArchive() {
    TarArchive rest = archive;
    if (rest == null) {
      return Optional.empty();
    }
    try {
      Optional<String> _ = rest.advanceTo(_ -> false);
    } catch (IOException | RuntimeException failure) {
      throw unreadable(failure);
    }
    return member.flatMap(rest::rightSideOf);
  }

  /** Fills the buffer from {@code from} on, unless the content ends. Returns the bytes read. */
  int read(byte[] buffer, int from) {
    try {
      return stream.readNBytes(buffer, from, buffer.length - from);
    } catch (IOException | RuntimeException failure) {
      throw unreadable(failure);
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException failure) {
      throw new EnvironmentException(path + ": " + FileFaults.reason(failure), failure);
    }
  }

  private void unwrap(Optional<String> wanted) throws IOException {
    stored = new MeteredStream(Files.newInputStream(path), _ -> {});
    stream = stored;
    if (Files.isRegularFile(path)) {
      storedBytes = Files.size(path);
      mostBytes = storedBytes;
    }
    head = lookAhead(HEAD_BYTES);
    if (head.startsWith(GZIP_MAGIC)) {
      packing = "gzip";
      expand(new GZIPInputStream(stream, BUFFER_BYTES));
    } else if (BZIP2_MAGIC.matcher(head).lookingAt()) {
      packing = "bzip2";
      expand(Bzip2.expanded(stream));
    }
    if (head.startsWith(TAR_MAGIC, TAR_MAGIC_AT)) {
      enterArchive(wanted);
    }
    if (head.startsWith(UTF_8_MARK)) {
      stream.skipNBytes(UTF_8_MARK.length());
      plainOffset = plainOffset < 0 ? -1 : UTF_8_MARK.length();
      head = lookAhead(HEAD_BYTES);
    }
    Optional<Charset> wide = NarrowedText.charsetOf(head);
    if (wide.isPresent()) {
      continueIn(new NarrowedText(stream, wide.get()));
    }
  }

  private void expand(InputStream expanded) throws IOException {
    mostBytes = Long.MAX_VALUE;
    continueIn(
        new MeteredStream(
            expanded,
            bytes -> {
              if (bytes > Expansion.mostBytes(stored.count())) {
                throw Expansion.refusal(path.toString());
              }
            }));
  }

  private void enterArchive(Optional<String> wanted) throws IOException {
    if (packing.isEmpty() && FileNames.hasExtension(path, "mtx")) {
      throw new BadInputException(
          path
              + ": the file is a tar archive under a Matrix Market name; extract the .mtx file from it, or rename it to .tar");
    }
    packing = packing.isEmpty() ? "tar" : "tar or " + packing;
    TarArchive opened = new TarArchive(path, stream);
    archive = opened;
    member =
        opened.advanceTo(name -> wanted.map(name::equals).orElse(TarArchive.isMainMatrix(name)));
    if (member.isPresent()) {
      continueIn(opened.member());
    }
  }

  private void continueIn(InputStream inner) throws IOException {
    stream = inner;
    plainOffset = -1;
    head = lookAhead(HEAD_BYTES);
  }

  private String lookAhead(int length) throws IOException {
    byte[] bytes = stream.readNBytes(length);
    PushbackInputStream rewound =
        new PushbackInputStream(stream, bytes.length + 1) {
          // Gzip looks for a further member only if this is positive, and a pipe cannot tell.
          @Override
          public int available() {
            return 1;
          }
        };
    rewound.unread(bytes);
    stream = rewound;
    return new String(bytes, ISO_8859_1);
  }

  /** The unpacking library meets some damage with unchecked exceptions. */
  private RuntimeException unreadable(Exception failure) {
    if (failure instanceof RuntimeException ours
        && (packing.isEmpty() || ours instanceof BadInputException)) {
      return ours;
    }
    String reason = failure instanceof IOException named ? FileFaults.reason(named) : "malformed";
    String cause;
    if (packing.isEmpty()) {
      cause = reason;
    } else if (failure instanceof EOFException || reason.matches("(?is).*(truncated|end of).*")) {
      cause = "the " + packing + " data end early; the file was cut short";
    } else {
      cause = "the " + packing + " data are damaged (" + FileFaults.printable(reason) + ")";
    }
    return new BadInputException(path + ": " + cause, failure);
  }

  /** A class of its own, so that the library is loaded only for such a file. */
  private static final class Bzip2 {
    static InputStream expanded(InputStream packed) throws IOException {
      return new BZip2CompressorInputStream(new BufferedInputStream(packed, BUFFER_BYTES), true);
    }
  }
}
