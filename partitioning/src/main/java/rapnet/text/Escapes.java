package rapnet.text;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Makes any string plain text for one kind of reader. */
public final class Escapes {
  private static final Pattern NUMBER = Pattern.compile("-[0-9]+(\\.[0-9]+)?");
  private static final Pattern FORMULA = Pattern.compile(" *[-=+@]");
  // Some spreadsheets split cells at semicolons.
  private static final Pattern SEPARATOR = Pattern.compile("[\",;]");
  private static final Pattern MARKUP = Pattern.compile("[\\\\|<]|(?<=\\])\\(");

  private Escapes() {}

  /** Returns one line, in which control characters and the like are spelt as escapes. */
  public static String line(String text) {
    return spelt(text, false);
  }

  /** Works like {@link #line}, but keeps line ends. */
  public static String lines(String text) {
    return spelt(text, true);
  }

  /** Returns one cell. An apostrophe goes before what a spreadsheet would run as a formula. */
  public static String csv(String text) {
    String cell = line(text);
    if (FORMULA.matcher(cell).lookingAt() && !NUMBER.matcher(cell).matches()) {
      cell = "'" + cell;
    }
    return SEPARATOR.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  /** Returns one cell of a table, with neither tags nor links. */
  public static String markdown(String text) {
    return MARKUP.matcher(line(text)).replaceAll("\\\\$0");
  }

  private static String spelt(String text, boolean keepsLineEnds) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int character = text.codePointAt(at);
      at += Character.charCount(character);
      if (character == '\n') {
        shown.append(keepsLineEnds ? "\n" : "\\n");
      } else if (acts(character)) {
        shown.append("\\u").append(HexFormat.of().toHexDigits((char) character));
      } else {
        shown.appendCodePoint(character);
      }
    }
    return shown.toString();
  }

  /** Whether it is a control, a line separator, an override of direction, or forbidden in XML. */
  private static boolean acts(int character) {
    return Character.isISOControl(character)
        || (character >= 0x2028 && character <= 0x202e)
        || (character >= 0x2066 && character <= 0x2069)
        || Character.getType(character) == Character.SURROGATE
        || character == 0xfffe
        || character == 0xffff;
  }
}
