package rapnet.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;

/** Wide text, as Windows shells and spreadsheets write it, as UTF-8 without a byte-order mark. */
final class NarrowedText extends InputStream {
  // Without a mark, only the zeros between the letters tell.
  private static final Pattern LITTLE_ENDIAN = Pattern.compile("(?:[\t\r\n -~]\0){8}");
  private static final Pattern BIG_ENDIAN = Pattern.compile("(?:\0[\t\r\n -~]){8}");

  private final Reader text;
  private final char[] wide = new char[8192];
  private ByteBuffer narrow = ByteBuffer.allocate(0);

  NarrowedText(InputStream encoded, Charset charset) {
    text = new InputStreamReader(encoded, charset);
  }

  /** The wide encoding of content that begins so, if it has one. */
  static Optional<Charset> charsetOf(String head) {
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return Optional.of(StandardCharsets.UTF_32);
    }
    if (head.startsWith("\377\376")
        || head.startsWith("\376\377")
        || BIG_ENDIAN.matcher(head).lookingAt()) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    return Optional.of(StandardCharsets.UTF_16LE)
        .filter(_ -> LITTLE_ENDIAN.matcher(head).lookingAt());
  }

  @Override
  public int read() throws IOException {
    return refill() ? Byte.toUnsignedInt(narrow.get()) : -1;
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    if (length == 0 || !refill()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, narrow.remaining());
    narrow.get(bytes, from, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private boolean refill() throws IOException {
    if (!narrow.hasRemaining()) {
      narrow = UTF_8.encode(CharBuffer.wrap(wide, 0, Math.max(0, text.read(wide))));
    }
    return narrow.hasRemaining();
  }
}
