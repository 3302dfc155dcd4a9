package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rapnet.fault.BadInputException;

/**
 * The rare ways to write a number: Fortran's exponents, the names of NaN and infinity, groups of
 * thousands, and what spreadsheets and web pages add. Cells come with one char for each byte.
 */
final class NumberSyntax {
  private static final Pattern NOT_A_NUMBER = Pattern.compile("[-+]?nan(\\(\\w*\\))?");
  private static final Pattern INFINITY = Pattern.compile("[-+]?inf(inity)?");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++[.,]?+\\d*+|[.,]\\d++)(e[-+]?\\d++)?");
  // Fortran drops the letter to make room for an exponent's third digit.
  private static final Pattern BARE_EXPONENT = Pattern.compile("(?<=[.,])(\\d++)([-+]\\d{3})$");
  private static final Pattern GROUPED =
      Pattern.compile("([-+]?[1-9]\\d{0,2}([ ',.])\\d{3}(?:\\2\\d{3}){0,100})((?!\\2)[.,]\\d*+)?");
  private static final Pattern ONE_GROUP = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern COMPLEX =
      Pattern.compile("\\([-+ ]*+[\\d.][^),j]*+([,j].*)?|[-+]?[\\d.][-+\\d.,e ]*+\\*?(i|j|im)");
  private static final Pattern WIDE_BLANKS = Pattern.compile("[\\x{a0}\\x{2009}\\x{202f}]");
  private static final Pattern WIDE_MINUS = Pattern.compile("\\x{2212}");

  /** What stands before the fractions of a file's numbers. */
  enum Mark {
    POINT,
    COMMA,
    UNKNOWN
  }

  private NumberSyntax() {}

  /** Whether the cell is meant as a number, even one that would be refused. */
  static boolean isNumeric(String cell) {
    String plain = plain(cell);
    return Stream.of(DECIMAL, GROUPED, INFINITY, NOT_A_NUMBER, COMPLEX)
        .anyMatch(form -> form.matcher(plain).matches());
  }

  /** Returns the decimal mark that this cell proves. 1,234 and 1.234 prove none. */
  static Mark markOf(String cell) {
    if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
      return Mark.UNKNOWN;
    }
    String plain = plain(cell);
    String number = ungrouped(plain);
    if (ONE_GROUP.matcher(plain).matches() || !DECIMAL.matcher(number).matches()) {
      return Mark.UNKNOWN;
    }
    return number.contains(",") ? Mark.COMMA : number.contains(".") ? Mark.POINT : Mark.UNKNOWN;
  }

  /** Rounds the value correctly. A refusal gives the cause without the place. */
  static double value(String what, String cell, Mark mark) {
    String plain = plain(cell);
    if (INFINITY.matcher(plain).matches()) {
      return plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return NOT_A_NUMBER.matcher(plain).matches()
        ? Double.NaN
        : Double.parseDouble(decimal(what, cell, mark, "is not a number"));
  }

  /** NumPy and MATLAB save whole numbers as 1.0000000e+00 unless they are told otherwise. */
  static long whole(String what, String cell, Mark mark) {
    String number = decimal(what, cell, mark, "is not a whole number");
    if (number.chars().noneMatch(symbol -> symbol == '.' || symbol == 'e')) {
      try {
        return -Math.negateExact(Long.parseLong(number));
      } catch (NumberFormatException | ArithmeticException overflow) {
        throw refusal(what, cell, "is too large");
      }
    }
    double value = Double.parseDouble(number);
    if (value != Math.rint(value)) {
      throw refusal(what, cell, "is not a whole number");
    }
    // A spreadsheet shows 123456789012 as 1.23457E+11, and saves what it shows.
    long digits = number.chars().takeWhile(c -> c != 'e').filter(Character::isDigit).count();
    if (Math.abs(value) >= Math.min(0x1p53, Math.pow(10, Math.max((double) digits, 9)))) {
      throw refusal(what, cell, "may have been rounded; write all its digits");
    }
    return (long) value;
  }

  private static String decimal(String what, String cell, Mark mark, String otherwise) {
    String plain = plain(cell);
    String number = ungrouped(plain);
    if (!DECIMAL.matcher(number).matches()) {
      throw refusal(what, cell, whyNot(plain, otherwise));
    }
    boolean foreign = number.contains(mark == Mark.COMMA ? "." : ",");
    if (foreign && ONE_GROUP.matcher(plain).matches()) {
      throw refusal(
          what,
          cell,
          "is ambiguous: its mark may group thousands or start decimals; write decimal points, and no groups");
    }
    if (foreign && mark != Mark.UNKNOWN) {
      throw refusal(
          what,
          cell,
          "has another decimal mark than the rest of the file; write decimal points throughout");
    }
    return number.replace(',', '.');
  }

  private static String whyNot(String plain, String otherwise) {
    if (plain.isEmpty()) {
      return "is empty";
    }
    if (COMPLEX.matcher(plain).matches()) {
      return "is complex; complex values are not supported";
    }
    if (plain.chars().anyMatch(symbol -> symbol > '~')) {
      return otherwise + "; it holds a character outside ASCII";
    }
    return plain.matches(".*[,; ].*")
        ? otherwise + "; use the same separator on every line"
        : otherwise;
  }

  private static String ungrouped(String plain) {
    Matcher grouped = GROUPED.matcher(plain);
    return grouped.matches() && !ONE_GROUP.matcher(plain).matches()
        ? grouped.group(1).replace(grouped.group(2), "") + plain.substring(grouped.end(1))
        : plain;
  }

  private static String plain(String cell) {
    String text = cell;
    if (cell.chars().anyMatch(symbol -> symbol > '~')) {
      String decoded = new String(cell.getBytes(ISO_8859_1), UTF_8);
      // What is not UTF-8 is taken as Latin-1, whose no-break space is one byte.
      text = WIDE_BLANKS.matcher(decoded.indexOf(0xfffd) < 0 ? decoded : cell).replaceAll(" ");
      text = WIDE_MINUS.matcher(text).replaceAll("-");
    }
    text = text.strip().toLowerCase(Locale.ROOT).replace('d', 'e');
    return BARE_EXPONENT.matcher(text).replaceFirst("$1e$2");
  }

  private static BadInputException refusal(String what, String cell, String fault) {
    return new BadInputException("the %s %s %s".formatted(what, FileFaults.quote(cell), fault));
  }
}
