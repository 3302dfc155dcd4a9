package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import rapnet.fault.BadInputException;

/**
 * One process's stream of a file's content. Compression, a tar archive and a byte-order mark are
 * taken off, and UTF-16 and UTF-32 become UTF-8. A pipe is read only once.
 */
final class InputFile implements AutoCloseable {
  private static final int HEAD_BYTES = 512;
  private static final int TAR_SIGNATURE_AT = 257;
  // The mark of UTF-32LE begins with that of UTF-16LE, so it must be tried first.
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);
  // Without a mark, UTF-16 shows by the zeros between its letters.
  private static final Pattern UNMARKED_UTF_16 =
      Pattern.compile("(?:[\t\r\n -~]\0){8}|(?:\0[\t\r\n -~]){8}");

  private final Path path;
  private final SeekableByteChannel channel;
  private InputStream stream;
  private long storedBytes;
  private long mostBytes = Long.MAX_VALUE;
  private long plainOffset;
  private String head = "";
  private String packing = "";
  private @Nullable TarArchive archive;

  private InputFile(Path path) {
    this.path = path;
    channel = reading(() -> Files.newByteChannel(path));
    stream = Channels.newInputStream(channel);
  }

  /** Of a tar archive, opens the named member, or else the matrix if that name is empty. */
  static InputFile open(Path path, String member) {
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
    if (searched == null || !searched.member().isEmpty()) {
      return file;
    }
    file.close();
    if (!member.isEmpty() || !Files.isRegularFile(path)) {
      throw new BadInputException(
          path + ": the tar archive holds no " + (member.isEmpty() ? "NAME/NAME.mtx" : member));
    }
    return open(path, searched.onlyMatrix());
  }

  /** Whether the name ends in one of the extensions, in any letter case, compressed or not. */
  static boolean hasExtension(Path path, String alternatives) {
    return path.toString()
        .matches("(?is).*\\.(" + alternatives + ")(" + Compression.EXTENSION + ")?");
  }

  Path path() {
    return path;
  }

  /** Returns the first few hundred bytes of the content, one char for each. */
  String head() {
    return head;
  }

  /** Returns the next bytes, one char for each, and leaves them to be read. */
  String peek(int bytes) {
    byte[] next = reading(() -> stream.readNBytes(bytes));
    PushbackInputStream rewound =
        new PushbackInputStream(stream, next.length + 1) {
          // Gzip looks for a further stream only if this is positive, and a pipe cannot tell.
          @Override
          public int available() {
            return 1;
          }
        };
    stream = rewound;
    return reading(
        () -> {
          rewound.unread(next);
          return new String(next, ISO_8859_1);
        });
  }

  /** Fills the buffer from {@code from} on, unless the content ends. Returns the bytes read. */
  int read(byte[] buffer, int from) {
    return reading(() -> stream.readNBytes(buffer, from, buffer.length - from));
  }

  /** Returns a bound on the content's length. A pipe or a compressed file has no useful one. */
  long mostBytes() {
    return mostBytes;
  }

  /** Returns where the content starts in the file, or -1 if it is not stored as it is read. */
  long plainOffset() {
    return plainOffset;
  }

  /** Returns how much of the file has been read, or zero for a pipe. */
  double fractionRead() {
    return storedBytes == 0 ? 0 : (double) reading(channel::position) / storedBytes;
  }

  /** Returns the content's name in its archive, which is empty if there is no archive. */
  String member() {
    return archive == null ? "" : archive.member();
  }

  /** Reads an archive to its end, and returns the name of the content's right-hand side, if any. */
  String finishArchive() {
    return archive == null ? "" : reading(archive::finish);
  }

  @Override
  public void close() {
    FileFaults.close(path, stream);
  }

  private void unwrap(String member) throws IOException {
    if (Files.isRegularFile(path)) {
      storedBytes = channel.size();
      mostBytes = storedBytes;
    }
    head = peek(HEAD_BYTES);
    Optional<Compression> compression = Compression.of(head);
    if (compression.isPresent()) {
      decompress(compression.get());
    }
    if (head.startsWith("ustar", TAR_SIGNATURE_AT)) {
      enterArchive(member);
    }
    decodeText();
  }

  private void decompress(Compression compression) throws IOException {
    packing = compression.name().toLowerCase(Locale.ROOT);
    mostBytes = Long.MAX_VALUE;
    continueIn(Decompressor.open(path, compression, stream));
  }

  private void enterArchive(String member) throws IOException {
    if (packing.isEmpty() && hasExtension(path, "mtx")) {
      throw new BadInputException(
          path
              + ": the file is a tar archive under a Matrix Market name; extract the .mtx file from it, or rename it to .tar");
    }
    packing = packing.isEmpty() ? "tar" : "tar or " + packing;
    archive = new TarArchive(path, stream);
    continueIn(archive.open(member));
  }

  private void decodeText() throws IOException {
    Charset charset = UTF_8;
    int[] first = head.chars().toArray();
    for (ByteOrderMark mark : MARKS) {
      if (mark.matches(first)) {
        charset = Charset.forName(mark.getCharsetName());
        stream.skipNBytes(mark.length());
        plainOffset = plainOffset < 0 ? -1 : mark.length();
        head = peek(HEAD_BYTES);
        break;
      }
    }
    if (charset.equals(UTF_8) && UNMARKED_UTF_16.matcher(head).lookingAt()) {
      charset = head.charAt(0) == 0 ? UTF_16BE : UTF_16LE;
    }
    if (!charset.equals(UTF_8)) {
      InputStreamReader text = new InputStreamReader(stream, charset);
      continueIn(ReaderInputStream.builder().setReader(text).setCharset(UTF_8).get());
    }
  }

  private void continueIn(InputStream inner) {
    stream = inner;
    plainOffset = -1;
    head = peek(HEAD_BYTES);
  }

  private <T> T reading(IOSupplier<T> work) {
    try {
      return work.get();
    } catch (IOException | RuntimeException failure) {
      throw unreadable(failure);
    }
  }

  private RuntimeException unreadable(Exception failure) {
    return FileFaults.unreadable(path, packing, failure);
  }
}
