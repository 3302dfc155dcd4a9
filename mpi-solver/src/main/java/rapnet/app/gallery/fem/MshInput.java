package rapnet.app.gallery.fem;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import rapnet.fault.BadInputException;

/** The words and numbers of an MSH file, whose numbers are either text or binary. */
final class MshInput {
  private static final int LONGEST_WORD = 400;
  private static final int LONGEST_QUOTE = 40;

  private final Path file;
  private final ReadableByteChannel channel;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);
  private long bytesRead;
  private long line = 1;
  private boolean binary;
  private int sizeBytes;

  MshInput(Path file, ReadableByteChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Reads the binary 1 that shows the byte order. */
  void switchToBinary(int bytesOfSize) throws IOException {
    endLine();
    binary = true;
    sizeBytes = bytesOfSize;
    int one = take(Integer.BYTES).getInt();
    if (one != 1 && Integer.reverseBytes(one) != 1) {
      throw fault("the mark of the byte order is damaged");
    }
    buffer.order(one == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  boolean isBinary() {
    return binary;
  }

  /** Empty at the end of the file. */
  String word() throws IOException {
    while (has(1) && isBlank(peek())) {
      next();
    }
    StringBuilder word = new StringBuilder();
    while (has(1) && !isBlank(peek()) && word.length() < LONGEST_WORD) {
      word.append(next());
    }
    return word.toString();
  }

  void expect(String wanted) throws IOException {
    String word = word();
    if (!word.equals(wanted)) {
      throw unexpected(word, wanted);
    }
  }

  /** Binary numbers begin right after the line's end. */
  void endLine() throws IOException {
    long unfinished = line;
    while (line == unfinished && has(1)) {
      char _ = next();
    }
  }

  /** Text even in a binary file. */
  long wholeWord() throws IOException {
    String word = word();
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException other) {
      throw unexpected(word, "a whole number");
    }
  }

  long integer() throws IOException {
    return binary ? take(Integer.BYTES).getInt() : wholeWord();
  }

  /** What the format calls size_t. */
  long size() throws IOException {
    return binary && sizeBytes == Long.BYTES ? take(Long.BYTES).getLong() : integer();
  }

  double real() throws IOException {
    if (binary) {
      return take(Double.BYTES).getDouble();
    }
    String word = word();
    try {
      return JavaDoubleParser.parseDouble(word);
    } catch (NumberFormatException other) {
      throw unexpected(word, "a number");
    }
  }

  BadInputException fault(String cause) {
    String place = binary ? "byte " + (bytesRead - buffer.remaining()) : "line " + line;
    return new BadInputException(file + ", " + place + ": " + cause);
  }

  /** The fault of finding this word, or the end of the file if it is empty. */
  BadInputException unexpected(String word, String wanted) {
    if (word.isEmpty()) {
      return fault("the file ends where " + wanted + " should follow");
    }
    return fault("expected " + wanted + ", but found '" + printable(word) + "'");
  }

  static String printable(String word) {
    return word.substring(0, Math.min(word.length(), LONGEST_QUOTE)).replaceAll("[^ -~]", "?");
  }

  private static boolean isBlank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  private char peek() {
    return (char) Byte.toUnsignedInt(buffer.get(buffer.position()));
  }

  private char next() throws IOException {
    char c = (char) Byte.toUnsignedInt(buffer.get());
    line += c == '\n' || (c == '\r' && has(1) && peek() != '\n') ? 1 : 0;
    return c;
  }

  private ByteBuffer take(int bytes) throws IOException {
    if (!has(bytes)) {
      throw unexpected("", "a number");
    }
    return buffer;
  }

  private boolean has(int bytes) throws IOException {
    while (buffer.remaining() < bytes) {
      int count = channel.read(buffer.compact());
      buffer.flip();
      if (count < 0) {
        return false;
      }
      bytesRead += count;
    }
    return true;
  }
}
