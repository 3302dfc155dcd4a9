package rapnet.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;
import rapnet.fault.BadInputException;

/**
 * Reads numbers from whole lines, straight from their bytes. Every line has an end, which stops
 * every loop. Its exceptions give the cause, and leave the place to the caller.
 */
final class FieldScanner {
  private static final int LONGEST_INDEX = 18;
  private static final long NINETEEN_DIGITS = 1_000_000_000_000_000_000L;
  private static final byte DOS_END_OF_FILE = 0x1a;
  // These start as a comment does, but stand for a value.
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV\\b|[A-Z/0]{3,8}[!?])");

  private final byte[] text;
  private final int end;
  private final Dialect dialect;
  private final boolean delimited;
  private final byte separator;
  private final byte decimalMark;
  private int at;
  // Where the last look past empty fields ended, so that a long run of them is crossed once.
  private int pastEmptyFields;
  private boolean quoted;
  private long digits;
  private int droppedDigits;

  FieldScanner(byte[] text, int from, int to) {
    this(text, from, to, Dialect.BLANKS);
  }

  FieldScanner(byte[] text, int from, int to, Dialect dialect) {
    this.text = text;
    at = from;
    end = to;
    this.dialect = dialect;
    separator = (byte) dialect.separator();
    delimited = separator != ' ';
    decimalMark = (byte) (dialect.mark() == Spelling.Mark.COMMA ? ',' : '.');
  }

  boolean hasLine() {
    return at < end;
  }

  /** Whether the rest of this line, with its end, has at least that many bytes. */
  boolean lineReaches(int bytes) {
    return end - at >= bytes && LineReader.startOfNextLine(text, at) - at >= bytes;
  }

  /** Whether anything but a comment or empty fields is left on this line. */
  boolean hasField() {
    skipBlanks();
    if (isDigit(text[at])) {
      return true;
    }
    int next = Math.max(at, pastEmptyFields);
    while (delimited && (text[next] == separator || text[next] == '"' || isBlank(text[next]))) {
      next++;
    }
    pastEmptyFields = next;
    return !LineReader.isLineEnd(text[next]) && !startsComment(next);
  }

  /** Whether the rest of this line is a comment, as opposed to data or nothing. */
  boolean hasComment() {
    skipBlanks();
    return startsComment(at);
  }

  void nextLine() {
    at = LineReader.startOfNextLine(text, at);
  }

  /** The next field, for a message. */
  String quoteField() {
    int from = at;
    String field = nextText();
    at = from;
    return FileFaults.quote(field);
  }

  /** Any field, without its quotes; empty at the line's end. */
  String nextText() {
    skipBlanks();
    int from = at;
    boolean inQuotes = false;
    while (!LineReader.isLineEnd(text[at]) && (inQuotes || !separates(text[at]))) {
      inQuotes ^= text[at] == '"' && text[from] == '"';
      at++;
    }
    String field = new String(text, from, at - from, ISO_8859_1).strip();
    at += delimited && text[at] == separator ? 1 : 0;
    boolean enclosed = field.length() > 1 && field.startsWith("\"") && field.endsWith("\"");
    return enclosed ? field.substring(1, field.length() - 1) : field;
  }

  /** All that is left of this line. */
  String restOfLine() {
    int from = at;
    while (!LineReader.isLineEnd(text[at])) {
      at++;
    }
    return new String(text, from, at - from, ISO_8859_1);
  }

  /** A whole number of either sign. */
  long nextLong(String what) {
    int from = startField(what);
    boolean negative = takeSign();
    int first = at;
    int next = first;
    long value = 0;
    while (isDigit(text[next])) {
      value = 10 * value + text[next++] - '0';
    }
    at = next;
    if (next == first || next - first > LONGEST_INDEX || !finishField()) {
      at = from;
      return Spelling.whole(what, nextText(), dialect.mark());
    }
    return negative ? -value : value;
  }

  /** Correctly rounded. */
  double nextDouble(String what) {
    int from = startField(what);
    boolean negative = takeSign();
    digits = 0;
    droppedDigits = 0;
    int before = takeDigits();
    int after = 0;
    if (text[at] == decimalMark && (quoted || decimalMark != separator)) {
      at++;
      after = takeDigits();
    }
    int power = droppedDigits - after + takeExponent();
    double value =
        before + after > 0 && finishField()
            ? NearestDouble.of(digits, power, droppedDigits > 0)
            : Double.NaN;
    if (Double.isNaN(value)) {
      at = from;
      return Spelling.value(what, nextText(), dialect.mark());
    }
    return negative ? -value : value;
  }

  private int startField(String what) {
    if (!hasField() || text[at] == separator) {
      throw new BadInputException("the " + what + " is missing");
    }
    int from = at;
    quoted = text[at] == '"';
    at += quoted ? 1 : 0;
    return from;
  }

  /** Moves past the field's end, if this is it. */
  private boolean finishField() {
    if (quoted && text[at++] != '"') {
      return false;
    }
    if (!delimited) {
      return isBlank(text[at]) || LineReader.isLineEnd(text[at]);
    }
    skipBlanks();
    if (text[at] == separator) {
      at++;
      return true;
    }
    return LineReader.isLineEnd(text[at]) || (isBlank(text[at - 1]) && startsComment(at));
  }

  private boolean takeSign() {
    boolean negative = text[at] == '-';
    if (negative || text[at] == '+') {
      at++;
    }
    return negative;
  }

  private int takeDigits() {
    int first = at;
    int next = first;
    long value = digits;
    for (; isDigit(text[next]); next++) {
      if (value >= 0 && value < NINETEEN_DIGITS) {
        value = 10 * value + text[next] - '0';
      } else {
        droppedDigits++;
      }
    }
    digits = value;
    at = next;
    return next - first;
  }

  /** Stops inside the field if the exponent is malformed or very long. */
  private int takeExponent() {
    int letter = at;
    int lowerCase = text[letter] | ' ';
    if (lowerCase != 'e' && lowerCase != 'd') {
      return 0;
    }
    at++;
    boolean negative = takeSign();
    int first = at;
    int exponent = 0;
    while (isDigit(text[at]) && at < first + 4) {
      exponent = 10 * exponent + text[at++] - '0';
    }
    if (at == first) {
      at = letter;
    }
    return negative ? -exponent : exponent;
  }

  private void skipBlanks() {
    while (isBlank(text[at])) {
      at++;
    }
  }

  private boolean startsComment(int position) {
    if (text[position] != '#') {
      return text[position] == '%' || text[position] == DOS_END_OF_FILE;
    }
    String start = new String(text, position, Math.min(10, end - position), ISO_8859_1);
    return !SPREADSHEET_ERROR.matcher(start).lookingAt();
  }

  private boolean separates(byte symbol) {
    return delimited ? symbol == separator : isBlank(symbol);
  }

  private static boolean isDigit(byte symbol) {
    return symbol >= '0' && symbol <= '9';
  }

  private static boolean isBlank(byte symbol) {
    return symbol == ' ' || symbol == '\t';
  }
}
