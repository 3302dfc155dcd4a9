package rapnet.bench.peers;

import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rapnet.app.plot.Chart;
import rapnet.text.Escapes;

/**
 * Draws bars of our speed-up over the fastest peer, on a logarithmic scale. It shows the systems
 * that race with random right-hand sides.
 */
final class SpeedUpChart {
  private static final double BAR_WIDTH = 0.4;

  private SpeedUpChart() {}

  /** A bar's length is the binary logarithm of its speed-up, so that it starts from a tie. */
  private record Bar(String task, double place, double length, double labelAt, String label) {}

  static String svg(Results results) {
    Map<String, Results.Row> systems = new LinkedHashMap<>(results.systems());
    systems.values().removeIf(row -> row.facts().group().hasLoads());
    List<String> names = new ArrayList<>(systems.keySet());
    names.add("geometric mean");
    List<Bar> bars =
        new ArrayList<>(bars(systems.values(), Trial.AUTO, "one right-hand side", -0.5));
    bars.addAll(bars(systems.values(), Trial.MANY, SystemFiles.MANY + " right-hand sides", 0.5));
    DoubleSummaryStatistics range = bars.stream().mapToDouble(Bar::length).summaryStatistics();
    int lowest = (int) Math.floor(Math.min(-1, range.getMin()));
    int highest = (int) Math.ceil(Math.max(1, range.getMax()));
    List<Integer> powers = IntStream.rangeClosed(lowest, highest).boxed().toList();
    return new Chart(
            "RAPNet against the fastest of PETSc and hypre", List.of(), 100 + 32 * names.size())
        .layer(
            bars,
            "{geom: segment, x: 0, size: 5, mapping: {xend: length, y: place, yend: place, color: task}}")
        .layer(
            bars, "{geom: text, hjust: 0, size: 5, mapping: {x: labelAt, y: place, label: label}}")
        .scale(
            "{aesthetic: x, name: 'speed-up of set-up and solve', limits: [%s, %s], breaks: %s, labels: %s}",
            lowest,
            highest + 0.3,
            powers,
            powers.stream().map(at -> (at < 0 ? "1/" : "") + (1L << Math.abs(at))).toList())
        .scale(
            "{aesthetic: y, name: '', expand: [0, 0.4], breaks: %s, labels: %s}",
            IntStream.range(0, names.size()).map(row -> -row).toArray(),
            names.stream().map(Escapes::line).toList())
        .svg();
  }

  /**
   * Returns a bar for each system and one for their mean, that many bars from their rows' middle.
   */
  private static List<Bar> bars(
      Collection<Results.Row> rows, Trial trial, String task, double offset) {
    List<OptionalDouble> speedUps = new ArrayList<>();
    rows.forEach(row -> speedUps.add(row.speedUp(trial)));
    speedUps.add(Cells.geometricMean(speedUps.stream().flatMapToDouble(OptionalDouble::stream)));
    List<Bar> bars = new ArrayList<>();
    for (OptionalDouble speedUp : speedUps) {
      double length = Math.log(speedUp.orElse(1)) / Math.log(2);
      String label = speedUp.isPresent() ? Cells.number(speedUp) : "no ratio";
      double place = -(bars.size() + offset * BAR_WIDTH);
      bars.add(new Bar(task, place, length, Math.max(0, length) + 0.03, label));
    }
    return bars;
  }
}
