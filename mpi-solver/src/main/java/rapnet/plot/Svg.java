package rapnet.plot;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import rapnet.text.Escapes;

/** A picture under construction, on white. Lengths are pixels from the top left corner. */
public final class Svg {
  static final String DASHED = "stroke='#666' stroke-width='1.5' stroke-dasharray='5 4'";

  private static final int FONT_SIZE = 13;

  // Okabe and Ito's colours, which the colour-blind can tell apart.
  private static final List<String> COLOURS =
      List.of("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9");

  private final StringBuilder elements = new StringBuilder();

  public Svg(int width, int height) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='%d'>",
        width, height, FONT_SIZE);
    add("<rect width='100%%' height='100%%' fill='white'/>");
  }

  public static String colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  @FormatMethod
  public void add(String format, Object... arguments) {
    elements.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  public void text(double x, double y, String anchor, String content) {
    text(x, y, anchor, FONT_SIZE, content);
  }

  public void text(double x, double y, String anchor, int size, String content) {
    add(
        "<text x='%.1f' y='%.1f' text-anchor='%s' font-size='%d'>%s</text>",
        x, y, anchor, size, Escapes.xml(content));
  }

  /** The name of a vertical axis, at the left edge. */
  void sidewaysText(int middle, String content) {
    add(
        "<text transform='translate(16 %d) rotate(-90)' text-anchor='middle'>%s</text>",
        middle, Escapes.xml(content));
  }

  /** An entry of a legend. {@code stroke} holds the attributes of its line. */
  void key(int x, int y, String stroke, String name) {
    add("<path d='M%d %dh20' %s/>", x, y, stroke);
    text(x + 26, y + 4, "start", name);
  }

  static String stroke(int series) {
    return "stroke='" + colour(series) + "' stroke-width='2'";
  }

  /** One, two or five times a power of ten, for at most eight intervals up to a positive end. */
  static double tickFor(double end) {
    for (int exponent = (int) Math.floor(Math.log10(end)) - 1; ; exponent++) {
      for (int multiple : new int[] {1, 2, 5}) {
        double tick = multiple * Math.pow(10, exponent);
        if (end <= 8 * tick) {
          return tick;
        }
      }
    }
  }

  public String finish() {
    return elements + "</svg>\n";
  }
}
