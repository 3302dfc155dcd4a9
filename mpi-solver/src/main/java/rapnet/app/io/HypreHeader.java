package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import rapnet.fault.BadInputException;

/**
 * The beginning of one rank's hypre IJ file.
 *
 * @param rows those that the writing rank owned, though the file may hold entries of any
 * @param columns likewise; for a vector, its components
 * @param allRows those of all parts, if the file says
 * @param lines how many, blank ones aside, precede the entries of a text file
 * @param binary what only a binary file says
 */
record HypreHeader(
    boolean vector,
    Range rows,
    Range columns,
    OptionalLong allRows,
    int lines,
    Optional<Binary> binary) {
  private static final String INTEGER = "[-+]?\\d{1,18}";
  private static final Pattern PAIR = Pattern.compile("%s\\s+%s".formatted(INTEGER, INTEGER));
  private static final Pattern FOUR = Pattern.compile("%s(\\s+%s){3}".formatted(INTEGER, INTEGER));
  private static final Pattern WHOLE_SQUARE =
      Pattern.compile(
          "\\s*([01])[ \t]+(\\d+)[ \t]+\\1[ \t]+\\2[ \t]*\\R\\d+[ \t]+\\d+[ \t]+\\S+[ \t]*\\R");
  private static final Pattern BINARY = Pattern.compile("\\x01\\x00{7}[\\x04\\x08\\x10]\\x00{7}");
  private static final int VECTOR_FIELDS = 8;
  private static final int MATRIX_FIELDS = 11;
  private static final long LARGEST = 1L << 60;

  /** The indices from {@code first} up to, but without, {@code end}. */
  record Range(long first, long end) {
    long size() {
      return end - first;
    }

    /** Returns the least range that covers both. */
    Range with(Range other) {
      if (size() == 0 || other.size() == 0) {
        return size() == 0 ? other : this;
      }
      return new Range(Math.min(first, other.first), Math.max(end, other.end));
    }

    private boolean isSound() {
      return first > -LARGEST && first <= end && end < LARGEST;
    }
  }

  /**
   * The rest of a binary header.
   *
   * @param entries those of this part
   * @param byColumn whether a vector's components follow each other
   */
  record Binary(int indexBytes, int valueBytes, long entries, boolean byColumn) {}

  static boolean isBinary(String head) {
    return BINARY.matcher(head).lookingAt();
  }

  /** Whether the first line could be hypre's. That of an edge list or a graph could, too. */
  static boolean mayBeText(String head) {
    String first = line(head, 0);
    return PAIR.matcher(first).matches()
        || FOUR.matcher(first).matches()
        || (first.matches(INTEGER) && PAIR.matcher(line(head, 1)).matches());
  }

  /** Whether it begins as a square matrix's first part does, and nothing else that is read. */
  static boolean isSquareText(String head) {
    return WHOLE_SQUARE.matcher(head).lookingAt();
  }

  static HypreHeader parse(Path path, String head) {
    HypreHeader header = isBinary(head) ? binary(path, head) : text(path, head);
    if (!header.rows.isSound() || !header.columns.isSound()) {
      throw new BadInputException(path + ": the index ranges in the hypre header are impossible");
    }
    return header;
  }

  /** Returns how many bytes precede a binary file's entries. */
  int bytes() {
    return Long.BYTES * (vector ? VECTOR_FIELDS : MATRIX_FIELDS);
  }

  private static HypreHeader text(Path path, String head) {
    if (!mayBeText(head)) {
      throw FileFaults.at(
          path,
          1,
          "a hypre file begins with its index ranges, not " + FileFaults.quote(line(head, 0)));
    }
    long[] bound = integers(line(head, 0));
    String second = line(head, 1);
    if (bound.length == 1) {
      // Earlier versions print a ParVector so: its size, and then the start and end of the range.
      long[] own = integers(second);
      return new HypreHeader(
          true,
          new Range(own[0], own[1]),
          new Range(0, 1),
          OptionalLong.of(bound[0]),
          2,
          Optional.empty());
    }
    boolean vector = bound.length == 2;
    long components =
        vector && FOUR.matcher(second).matches() ? Math.max(1, integers(second)[0]) : 1;
    return new HypreHeader(
        vector,
        new Range(bound[0], bound[1] + 1),
        vector ? new Range(0, components) : new Range(bound[2], bound[3] + 1),
        OptionalLong.empty(),
        components > 1 ? 2 : 1,
        Optional.empty());
  }

  private static HypreHeader binary(Path path, String head) {
    long[] field = new long[MATRIX_FIELDS];
    int fields = Math.min(MATRIX_FIELDS, head.length() / Long.BYTES);
    ByteBuffer.wrap(head.getBytes(ISO_8859_1))
        .order(ByteOrder.LITTLE_ENDIAN)
        .asLongBuffer()
        .get(field, 0, fields);
    boolean vector = isVector(field);
    long valueBytes = field[vector ? 1 : 2];
    if (valueBytes == 2 * Double.BYTES) {
      throw new BadInputException(
          path + ": the hypre file holds complex or long double values, which are not read");
    }
    if (fields < (vector ? VECTOR_FIELDS : MATRIX_FIELDS)
        || field[1] > Long.BYTES
        || (valueBytes != Float.BYTES && valueBytes != Double.BYTES)) {
      throw new BadInputException(path + ": the hypre binary header is cut short or damaged");
    }
    if (vector) {
      long entries = (long) ((double) field[5] * field[6]);
      Binary rest = new Binary(0, (int) valueBytes, entries, field[7] == 0);
      return new HypreHeader(
          true,
          new Range(field[2], field[3]),
          new Range(0, field[6]),
          OptionalLong.of(field[4]),
          0,
          Optional.of(rest));
    }
    Binary rest = new Binary((int) field[1], (int) valueBytes, field[6], false);
    return new HypreHeader(
        false,
        new Range(field[7], field[8] + 1),
        new Range(field[9], field[10] + 1),
        OptionalLong.of(field[3]),
        0,
        Optional.of(rest));
  }

  /** No field names the kind. Where both fit, a matrix has its last row where a vector has data. */
  private static boolean isVector(long[] field) {
    boolean fits =
        field[3] - field[2] == field[5] && field[6] > 0 && (field[7] == 0 || field[7] == 1);
    boolean valueWidth = field[2] == Float.BYTES || field[2] == Double.BYTES;
    return fits && !(valueWidth && field[8] > 0 && field[8] <= field[3]);
  }

  private static String line(String head, int number) {
    return head.lines().filter(line -> !line.isBlank()).skip(number).findFirst().orElse("").strip();
  }

  private static long[] integers(String line) {
    return Arrays.stream(line.split("\\s+")).mapToLong(Long::parseLong).toArray();
  }
}
