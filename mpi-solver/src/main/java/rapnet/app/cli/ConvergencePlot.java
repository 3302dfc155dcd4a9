package rapnet.app.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import rapnet.app.plot.HistoryPlot;
import rapnet.solve.SolveResult;

/** The picture of one run's residuals. */
final class ConvergencePlot {
  private static final int MOST_LINES = 6;

  private ConvergencePlot() {}

  /** Each history has at least one residual, and belongs to a column that {@code noun} names. */
  static String svg(
      String name,
      String method,
      SolveResult result,
      String noun,
      List<double[]> histories,
      double tolerance) {
    List<String> notes = new ArrayList<>();
    notes.add(
        String.format(
            Locale.ROOT,
            "%s: %s at iteration %d, recomputed residual %.2e",
            method,
            result.reason().label(),
            result.iterations(),
            result.relativeResidual()));
    notes.addAll(result.fallbacks());
    List<Integer> shown = IntStream.range(0, histories.size()).boxed().toList();
    if (shown.size() > MOST_LINES) {
      List<Integer> slowestLast =
          shown.stream()
              .sorted(
                  Comparator.<Integer>comparingInt(column -> histories.get(column).length)
                      .thenComparingDouble(
                          column -> histories.get(column)[histories.get(column).length - 1]))
              .toList();
      notes.add("The slowest, the median and the fastest of " + shown.size() + " " + noun + "s.");
      shown =
          List.of(slowestLast.getLast(), slowestLast.get(shown.size() / 2), slowestLast.getFirst());
    }
    List<HistoryPlot.Series> series =
        shown.stream()
            .map(
                column ->
                    new HistoryPlot.Series(
                        histories.size() == 1 ? "estimated residual" : noun + " " + (column + 1),
                        narrowed(histories.get(column))))
            .toList();
    return HistoryPlot.svg(name, series, tolerance, notes);
  }

  private static float[] narrowed(double[] history) {
    float[] narrow = new float[history.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (float) history[i];
    }
    return narrow;
  }
}
