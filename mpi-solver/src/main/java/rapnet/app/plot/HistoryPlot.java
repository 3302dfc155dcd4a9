package rapnet.app.plot;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import rapnet.text.Escapes;

/** Draws relative residuals against iterations, on a logarithmic scale. */
public final class HistoryPlot {
  private static final int HIGHEST_DECADE = 2;
  private static final int LOWEST_DECADE = -18;

  private HistoryPlot() {}

  /** One line of the chart. A residual that is NaN is left out. */
  public record Series(String name, float[] residuals) {}

  private record Point(String name, int iteration, double decade) {}

  public static String svg(String title, List<Series> series) {
    return svg(title, series, 0, List.of());
  }

  /** A dashed line marks the tolerance, unless that is zero. The notes go beneath the chart. */
  public static String svg(
      String title, List<Series> series, double tolerance, List<String> notes) {
    List<Point> points = new ArrayList<>();
    List<Point> lonePoints = new ArrayList<>();
    for (Series line : series) {
      List<Point> drawn = points(line);
      points.addAll(drawn);
      lonePoints.addAll(drawn.size() == 1 ? drawn : List.of());
    }
    double target = Math.log10(tolerance);
    List<Point> targets =
        target >= LOWEST_DECADE ? List.of(new Point("tolerance", 0, target)) : List.of();
    DoubleSummaryStatistics range = points.stream().mapToDouble(Point::decade).summaryStatistics();
    targets.forEach(point -> range.accept(point.decade()));
    // A shorter axis would get ticks between the iterations.
    int last = points.stream().mapToInt(Point::iteration).reduce(10, Math::max);
    String mapping = "mapping: {x: iteration, y: decade, color: name}";
    return new Chart(title, notes, 420)
        .layer(points, "{geom: line, size: 0.9, " + mapping + "}")
        .layer(lonePoints, "{geom: point, show_legend: false, " + mapping + "}")
        .layer(targets, "{geom: hline, color: gray, mapping: {yintercept: decade, linetype: name}}")
        .scale("{aesthetic: linetype, values: [dashed]}")
        .scale("{aesthetic: x, name: iteration}")
        .scale(
            "{aesthetic: y, name: 'relative residual', format: '1e{d}', breaks: %s}",
            IntStream.rangeClosed(LOWEST_DECADE, HIGHEST_DECADE).toArray())
        .coordinates(
            "{name: cartesian, xlim: [%s, %s], ylim: [%s, %s]}",
            -0.02 * last,
            1.02 * last,
            Math.clamp(range.getMin(), LOWEST_DECADE, -1) - 0.3,
            Math.clamp(range.getMax(), 0, HIGHEST_DECADE) + 0.3)
        .svg();
  }

  /** An infinite residual is put above the chart, and one of zero on its lowest decade. */
  private static List<Point> points(Series series) {
    String name = Escapes.line(series.name());
    float[] residual = series.residuals();
    return IntStream.range(0, residual.length)
        .filter(at -> !Float.isNaN(residual[at]))
        .mapToObj(
            at -> new Point(name, at, Math.clamp(Math.log10(residual[at]), LOWEST_DECADE, 40)))
        .toList();
  }
}
