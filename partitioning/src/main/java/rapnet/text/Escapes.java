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

  /** One line, with every character that would act instead of showing spelt out. */
  public static String line(String text) {
    return spelt(text, false);
  }

  /** As {@link #line}, but line ends stay. */
  public static String lines(String text) {
    return spelt(text, true);
  }

  /** For the content of an element. */
  public static String xml(String text) {
    return line(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  /** One cell. An apostrophe goes before what a spreadsheet would run as a formula. */
  public static String csv(String text) {
    String cell = line(text);
    if (FORMULA.matcher(cell).lookingAt() && !NUMBER.matcher(cell).matches()) {
      cell = "'" + cell;
    }
    return SEPARATOR.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  /** One cell of a table, with neither tags nor links. */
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

  /** Controls, separators of lines, overrides of direction, and what XML forbids. */
  private static boolean acts(int character) {
    return Character.isISOControl(character)
        || (character >= 0x2028 && character <= 0x202e)
        || (character >= 0x2066 && character <= 0x2069)
        || Character.getType(character) == Character.SURROGATE
        || character == 0xfffe
        || character == 0xffff;
  }
}
