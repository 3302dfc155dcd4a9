package rapnet.app.plot;

import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.Stream;

/** Draws a quantity against the number of ranks, with a bar over each point's spread. */
public final class ScalingPlot {
  private ScalingPlot() {}

  /**
   * The vertical axis. A linear one starts at zero, and a logarithmic one needs positive values.
   */
  public record Quantity(String name, boolean logarithmic) {}

  /** Values by number of ranks. A series that was not measured, such as the ideal, is dashed. */
  public record Series(String name, boolean measured, SortedMap<Integer, Spread> points) {}

  private record Point(String name, int ranks, double median, double least, double greatest) {}

  /** The horizontal axis shows all of {@code ranks}, with a point or not. Notes go beneath it. */
  public static String svg(
      String title,
      List<String> notes,
      SortedSet<Integer> ranks,
      Quantity quantity,
      List<Series> series) {
    List<Point> measured =
        series.stream().filter(Series::measured).flatMap(ScalingPlot::points).toList();
    List<Point> ideal =
        series.stream().filter(line -> !line.measured()).flatMap(ScalingPlot::points).toList();
    double least =
        series.stream().flatMap(ScalingPlot::points).mapToDouble(Point::least).min().orElse(1);
    return new Chart(title, notes, 440)
        .layer(ideal, "{geom: line, color: gray, mapping: {x: ranks, y: median, linetype: name}}")
        .layer(measured, "{geom: line, size: 0.9, mapping: {x: ranks, y: median, color: name}}")
        .layer(
            measured,
            """
            {geom: pointrange, size: 0.7, show_legend: false,
             mapping: {x: ranks, y: median, ymin: least, ymax: greatest, color: name}}""")
        .scale("{aesthetic: linetype, values: [dashed]}")
        .scale(
            "{aesthetic: x, name: ranks, trans: log10, format: d, breaks: %s, limits: [%s, %s]}",
            ranks, 0.9 * ranks.first(), 1.1 * ranks.last())
        .scale(
            "{aesthetic: y, name: %s, trans: %s, format: '.3g', limits: [%s, null]}",
            quantity.name(),
            quantity.logarithmic() ? "log10" : "identity",
            quantity.logarithmic() ? 0.9 * least : 0)
        .svg();
  }

  private static Stream<Point> points(Series series) {
    return series.points().entrySet().stream()
        .map(
            point -> {
              Spread at = point.getValue();
              return new Point(
                  series.name(), point.getKey(), at.median(), at.least(), at.greatest());
            });
  }
}
