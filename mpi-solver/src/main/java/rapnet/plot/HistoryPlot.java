package rapnet.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Relative residuals against iterations, on a logarithmic scale. */
public final class HistoryPlot {
  private static final int LEFT = 70;
  private static final int TOP = 40;
  private static final int WIDTH = 520;
  private static final int HEIGHT = 320;
  private static final int HIGHEST_DECADE = 2;
  private static final int LOWEST_DECADE = -18;

  // In decades: a residual this little above the top does not need another.
  private static final double SLACK = 1e-3;
  private static final int LINE = 18;
  private static final int LONGEST_TITLE = 80;

  private final Svg svg;
  private final int iterations;
  private final int tick;
  private final int top;
  private final int bottom;

  /** One line of the chart. It skips NaN. */
  public record Series(String name, float[] residuals) {}

  private HistoryPlot(List<Series> series, double tolerance, int notes) {
    svg = new Svg(LEFT + WIDTH + 180, TOP + HEIGHT + 50 + LINE * notes + (notes > 0 ? 8 : 0));
    int longest =
        Math.max(1, series.stream().mapToInt(line -> line.residuals().length - 1).max().orElse(1));
    tick = (int) Math.max(1, Svg.tickFor(longest));
    iterations = Math.ceilDiv(longest, tick) * tick;
    double highest = 0;
    double lowest = tolerance > 0 ? Math.min(-1, Math.log10(tolerance)) : -1;
    for (Series line : series) {
      for (float residual : line.residuals()) {
        if (!Float.isNaN(residual)) {
          highest = Math.max(highest, Math.log10(residual));
          lowest = Math.min(lowest, Math.log10(residual));
        }
      }
    }
    top = (int) Math.ceil(Math.min(HIGHEST_DECADE, highest - SLACK));
    bottom = (int) Math.floor(Math.max(LOWEST_DECADE, lowest));
  }

  public static String svg(String title, List<Series> series) {
    return svg(title, series, 0, List.of());
  }

  /** With a dashed line at the tolerance, unless that is zero, and with notes beneath. */
  public static String svg(
      String title, List<Series> series, double tolerance, List<String> notes) {
    HistoryPlot plot = new HistoryPlot(series, tolerance, notes.size());
    // The end of a long path says the most.
    int cut = title.codePointCount(0, title.length()) - LONGEST_TITLE;
    plot.svg.text(
        LEFT + WIDTH / 2.0,
        TOP - 16,
        "middle",
        cut > 0 ? "..." + title.substring(title.offsetByCodePoints(0, cut)) : title);
    plot.axes();
    if (Math.log10(tolerance) >= plot.bottom) {
      plot.svg.add(
          "<path d='M%d %.1fh%d' %s/>", LEFT, plot.y(Math.log10(tolerance)), WIDTH, Svg.DASHED);
      plot.svg.key(LEFT + WIDTH + 14, TOP + 10 + 20 * series.size(), Svg.DASHED, "tolerance");
    }
    for (int i = 0; i < notes.size(); i++) {
      plot.svg.text(10, TOP + HEIGHT + 64 + LINE * i, "start", 11, notes.get(i));
    }
    for (int i = 0; i < series.size(); i++) {
      plot.line(series.get(i), i);
    }
    return plot.svg.finish();
  }

  private void axes() {
    for (int decade = bottom; decade <= top; decade++) {
      svg.add("<path d='M%d %.1fh%d' stroke='#ddd'/>", LEFT, y(decade), WIDTH);
      svg.text(LEFT - 6, y(decade) + 4, "end", "1e" + decade);
    }
    for (int iteration = 0; iteration <= iterations; iteration += tick) {
      svg.add("<path d='M%.1f %dv%d' stroke='#ddd'/>", x(iteration), TOP, HEIGHT);
      svg.text(x(iteration), TOP + HEIGHT + 18, "middle", String.valueOf(iteration));
    }
    svg.text(LEFT + WIDTH / 2.0, TOP + HEIGHT + 40, "middle", "iteration");
    svg.sidewaysText(TOP + HEIGHT / 2, "relative residual");
  }

  private void line(Series series, int index) {
    float[] residuals = series.residuals();
    List<String> points = new ArrayList<>();
    for (int i = 0; i < residuals.length; i++) {
      // Along the upper edge, a line that has left the chart would look like a plateau.
      if (!Float.isNaN(residuals[i])
          && (i == 0 || fits(residuals, i - 1) || fits(residuals, i) || fits(residuals, i + 1))) {
        double decade = Math.clamp(Math.log10(residuals[i]), bottom, top);
        points.add(String.format(Locale.ROOT, "%.1f,%.1f", x(i), y(decade)));
      } else {
        join(points, index);
        points.clear();
      }
    }
    join(points, index);
    svg.key(LEFT + WIDTH + 14, TOP + 10 + 20 * index, Svg.stroke(index), series.name());
  }

  private boolean fits(float[] residuals, int iteration) {
    return iteration < residuals.length && Math.log10(residuals[iteration]) < top + SLACK;
  }

  private void join(List<String> points, int index) {
    if (points.size() == 1) {
      svg.add(
          "<path d='M%sh0' stroke='%s' stroke-width='7' stroke-linecap='round'/>",
          points.getFirst(), Svg.colour(index));
    } else if (!points.isEmpty()) {
      svg.add(
          "<polyline points='%s' fill='none' %s/>", String.join(" ", points), Svg.stroke(index));
    }
  }

  private double x(int iteration) {
    return LEFT + (double) WIDTH * iteration / iterations;
  }

  private double y(double decade) {
    return TOP + HEIGHT * (top - decade) / (top - bottom);
  }
}
