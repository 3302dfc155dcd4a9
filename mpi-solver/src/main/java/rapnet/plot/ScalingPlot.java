package rapnet.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A quantity against the number of ranks, with a bar over each point's spread. */
public final class ScalingPlot {
  private static final int LEFT = 76;
  private static final int TOP = 44;
  private static final int WIDTH = 540;
  private static final int HEIGHT = 320;
  private static final int INSET = 24;
  private static final int LINE = 18;
  private static final int LABEL_WIDTH = 32;

  private final Svg svg;
  private final SortedSet<Integer> ranks;
  private final boolean logarithmic;
  private final double[] ticks;

  /**
   * The vertical axis. A linear one starts at zero, and a logarithmic one needs positive values.
   */
  public record Quantity(String name, boolean logarithmic) {}

  /** Values by number of ranks. One that was not measured, such as the ideal, is dashed. */
  public record Series(String name, boolean measured, SortedMap<Integer, Spread> points) {}

  private ScalingPlot(SortedSet<Integer> ranks, Quantity quantity, List<Series> series, int notes) {
    svg = new Svg(LEFT + WIDTH + 170, TOP + HEIGHT + 60 + LINE * notes);
    this.ranks = ranks;
    logarithmic = quantity.logarithmic();
    DoubleSummaryStatistics range =
        series.stream()
            .flatMap(line -> line.points().values().stream())
            .flatMapToDouble(spread -> DoubleStream.of(spread.least(), spread.greatest()))
            .summaryStatistics();
    ticks = logarithmic ? logarithmicTicks(range) : linearTicks(range.getMax());
  }

  /** The horizontal axis shows all of {@code ranks}, with a point or not. Notes go beneath it. */
  public static String svg(
      String title,
      List<String> notes,
      SortedSet<Integer> ranks,
      Quantity quantity,
      List<Series> series) {
    ScalingPlot plot = new ScalingPlot(ranks, quantity, series, notes.size());
    plot.svg.text(LEFT, TOP - 18, "start", 15, title);
    plot.axes(quantity.name());
    for (int i = series.size() - 1; i >= 0; i--) {
      plot.line(series.get(i), i);
    }
    for (int i = 0; i < notes.size(); i++) {
      plot.svg.text(LEFT, TOP + HEIGHT + 64 + LINE * i, "start", 12, notes.get(i));
    }
    return plot.svg.finish();
  }

  private void axes(String quantity) {
    for (double tick : ticks) {
      svg.add("<path d='M%d %.1fh%d' stroke='#ddd'/>", LEFT, y(tick), WIDTH);
      BigDecimal rounded = new BigDecimal(tick, new MathContext(3)).stripTrailingZeros();
      svg.text(LEFT - 6, y(tick) + 4, "end", rounded.toPlainString());
    }
    double labelled = Double.NEGATIVE_INFINITY;
    for (int count : ranks) {
      svg.add("<path d='M%.1f %dv%d' stroke='#ddd'/>", x(count), TOP, HEIGHT);
      if (x(count) - labelled >= LABEL_WIDTH) {
        labelled = x(count);
        svg.text(labelled, TOP + HEIGHT + 18, "middle", String.valueOf(count));
      }
    }
    svg.text(LEFT + WIDTH / 2.0, TOP + HEIGHT + 38, "middle", "ranks");
    svg.sidewaysText(TOP + HEIGHT / 2, quantity);
  }

  private void line(Series series, int index) {
    String stroke = series.measured() ? Svg.stroke(index) : Svg.DASHED;
    StringJoiner path = new StringJoiner(" ");
    series
        .points()
        .forEach(
            (count, spread) -> {
              path.add(String.format(Locale.ROOT, "%.1f,%.1f", x(count), y(spread.median())));
              if (series.measured()) {
                mark(x(count), spread, Svg.colour(index));
              }
            });
    svg.add("<polyline points='%s' fill='none' %s/>", path, stroke);
    svg.key(LEFT + WIDTH + 14, TOP + 10 + 20 * index, stroke, series.name());
  }

  private void mark(double x, Spread spread, String colour) {
    double low = y(spread.least());
    double high = y(spread.greatest());
    svg.add(
        "<path d='M%.1f %.1fh10m-5 0V%.1fm-5 0h10' fill='none' stroke='%s'/>",
        x - 5, low, high, colour);
    svg.add("<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>", x, y(spread.median()), colour);
  }

  private double x(int count) {
    double span = Math.log((double) ranks.last() / ranks.first());
    double share = span == 0 ? 0.5 : Math.log((double) count / ranks.first()) / span;
    return LEFT + INSET + (WIDTH - 2 * INSET) * share;
  }

  private double y(double value) {
    double top = ticks[ticks.length - 1];
    double share =
        logarithmic ? Math.log(value / ticks[0]) / Math.log(top / ticks[0]) : value / top;
    return TOP + HEIGHT * (1 - share);
  }

  /** The last is above the greatest value. */
  private static double[] linearTicks(double greatest) {
    double tick = Svg.tickFor(greatest > 0 ? greatest : 1);
    int intervals = (int) (greatest / tick + 1e-9) + 1;
    return IntStream.rangeClosed(0, intervals).mapToDouble(i -> i * tick).toArray();
  }

  /** Ones, twos and fives, from below the least value to above the greatest. */
  private static double[] logarithmicTicks(DoubleSummaryStatistics range) {
    double[] all =
        IntStream.rangeClosed(
                (int) Math.floor(Math.log10(range.getMin())) - 1,
                (int) Math.ceil(Math.log10(range.getMax())))
            .mapToDouble(exponent -> Math.pow(10, exponent))
            .flatMap(decade -> DoubleStream.of(decade, 2 * decade, 5 * decade))
            .toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == all.length - 1 || all[i + 1] >= range.getMin())
        .filter(i -> i == 0 || all[i - 1] <= range.getMax())
        .mapToDouble(i -> all[i])
        .toArray();
  }
}
