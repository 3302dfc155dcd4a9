package rapnet.app.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import rapnet.krylov.Monitor;

/** Keeps what a monitor hears of each column. Iterations that it missed are NaN. */
final class Histories implements Monitor {
  private final Map<Integer, List<Double>> heard = new TreeMap<>();

  @Override
  public void onIteration(int column, int iteration, double residual) {
    List<Double> history = heard.computeIfAbsent(column, _ -> new ArrayList<>());
    while (history.size() <= iteration) {
      history.add(Double.NaN);
    }
    history.set(iteration, residual);
  }

  /** In the order of the columns. */
  List<double[]> all() {
    return heard.values().stream()
        .map(history -> history.stream().mapToDouble(Double::doubleValue).toArray())
        .toList();
  }
}
