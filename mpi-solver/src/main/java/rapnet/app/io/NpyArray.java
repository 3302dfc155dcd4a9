package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An array in NumPy's .npy format, alone in a file or a member of an archive.
 *
 * @param name for messages
 * @param type NumPy's code for it, such as {@code <f8}
 * @param byColumn whether the first index varies fastest
 * @param offset where the elements start
 * @param bytes how many lie between there and the array's end
 */
record NpyArray(
    SeekableFile file,
    String name,
    String type,
    boolean byColumn,
    List<Long> shape,
    long offset,
    long bytes) {
  static final String MAGIC = "\223NUMPY";

  private static final int PREAMBLE = 12;
  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE = field("descr", "(?:['\"]([^'\"]*+)['\"]|\\[)");
  private static final Pattern ORDER = field("fortran_order", "(True|False)");
  private static final Pattern SHAPE = field("shape", "\\(([^)]*+)\\)");
  private static final Pattern EXTENT = Pattern.compile("\\s*+(\\d{1,18})L?\\s*+");
  private static final Pattern REAL = Pattern.compile("[<>|=]?(b1|[iu][1248]|f[248])");

  /** Collective. Reads the header of the array that takes up those bytes of the file. */
  static NpyArray read(SeekableFile file, String name, long start, long bytes) {
    String preamble = file.text(start, (int) Math.min(bytes, PREAMBLE));
    if (bytes < PREAMBLE || !preamble.startsWith(MAGIC)) {
      throw file.fault(name + " lacks a whole .npy header");
    }
    ByteBuffer fields =
        ByteBuffer.wrap(preamble.getBytes(ISO_8859_1)).order(ByteOrder.LITTLE_ENDIAN);
    int version = preamble.charAt(MAGIC.length());
    if (version < 1 || version > 3) {
      throw file.fault("%s has version %s of .npy; 1 to 3 are read".formatted(name, version));
    }
    int before = version == 1 ? PREAMBLE - 2 : PREAMBLE;
    int length = version == 1 ? fields.getChar(8) : fields.getInt(8);
    if (length < 0 || length > Math.min(LONGEST_HEADER, bytes - before)) {
      throw file.fault(name + " claims a longer .npy header than it can have");
    }
    String header = file.text(start + before, length);
    Matcher type = TYPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !order.find() || !shape.find()) {
      throw file.fault(name + " has a malformed .npy header, " + FileFaults.quote(header));
    }
    return new NpyArray(
        file,
        name,
        Objects.toString(type.group(1), "records"),
        order.group(1).equals("True"),
        extents(file, name, shape.group(1)),
        start + before + length,
        bytes - before - length);
  }

  /** Returns the elements, which must be real and fill the array exactly. */
  StoredNumbers numbers() {
    Matcher real = REAL.matcher(type);
    if (!real.matches()) {
      throw file.fault(name + " holds " + unread());
    }
    int width = real.group(1).charAt(1) - '0';
    double count = shape.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
    if (count * width != bytes) {
      throw file.fault(
          "%s has %s bytes for a shape of %s and the type %s; the file was cut short or is damaged"
              .formatted(name, bytes, shape, type));
    }
    StoredNumbers.Kind kind =
        switch (real.group(1).charAt(0)) {
          case 'f' -> StoredNumbers.Kind.FLOAT;
          case 'i' -> StoredNumbers.Kind.SIGNED;
          default -> StoredNumbers.Kind.UNSIGNED;
        };
    ByteOrder order = type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new StoredNumbers(file, offset, kind, width, order);
  }

  /** Returns the elements of an array that must hold integers, in that many dimensions. */
  StoredNumbers indices(int dimensions) {
    StoredNumbers numbers = numbers(dimensions);
    if (numbers.kind() == StoredNumbers.Kind.FLOAT) {
      throw file.fault(name + " must hold integers, but has the type " + type);
    }
    return numbers;
  }

  StoredNumbers numbers(int dimensions) {
    StoredNumbers numbers = numbers();
    if (shape.size() != dimensions) {
      throw file.fault("%s has %s dimensions, not %s".formatted(name, shape.size(), dimensions));
    }
    return numbers;
  }

  long extent(int dimension) {
    return shape.get(dimension);
  }

  /** Takes the array as a dense matrix. One dimension makes a column. */
  EntrySource asMatrix(String format) {
    StoredNumbers values = numbers();
    if (shape.isEmpty() || shape.size() > 2) {
      throw file.fault(
          "%s has %s dimensions; a vector has 1 and a matrix 2".formatted(name, shape.size()));
    }
    long rows = extent(0);
    long columns = shape.size() == 1 ? 1 : extent(1);
    return EntryRuns.dense(values::doubles, rows, columns, byColumn)
        .source(file, format, rows, columns, rows * columns, List.of());
  }

  private String unread() {
    String code = type.replaceFirst("^[<>|=]", "");
    if (code.matches("c\\d+")) {
      return "complex values, which are not read";
    }
    return switch (code) {
      case "O", "O4", "O8" ->
          "pickled Python objects, which are not read; save a sparse matrix with scipy.sparse.save_npz";
      case "f12", "f16" ->
          "long doubles, whose layout depends on the machine; convert them to float64";
      default -> "elements of the type " + FileFaults.quote(type) + ", not real numbers";
    };
  }

  private static List<Long> extents(SeekableFile file, String name, String tuple) {
    List<Long> extents = new ArrayList<>();
    String[] fields = tuple.split(",", -1);
    for (int at = 0; at < fields.length; at++) {
      Matcher extent = EXTENT.matcher(fields[at]);
      if (extent.matches()) {
        extents.add(Long.parseLong(extent.group(1)));
      } else if (at < fields.length - 1 || !fields[at].isBlank()) {
        throw file.fault(name + " has the malformed shape " + FileFaults.quote(tuple));
      }
    }
    return extents;
  }

  private static Pattern field(String key, String value) {
    return Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value);
  }
}
