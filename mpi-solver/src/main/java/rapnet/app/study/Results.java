package rapnet.app.study;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import rapnet.app.plot.Spread;
import rapnet.app.study.RunResult.State;

/** The results of a study's runs, and the statistics of those that converged. */
final class Results {
  private final List<RunResult> runs;
  private final SortedMap<Integer, List<Measurement>> converged;

  Results(List<RunResult> runs) {
    this.runs = runs;
    converged =
        runs.stream()
            .filter(result -> result.state() == State.CONVERGED)
            .flatMap(result -> result.measurement().stream())
            .collect(groupingBy(Measurement::ranks, TreeMap::new, toList()));
  }

  List<RunResult> runs() {
    return runs;
  }

  /** Every number of ranks, whether or not a run converged on it. */
  SortedSet<Integer> rankCounts() {
    return runs.stream().map(result -> result.run().ranks()).collect(toCollection(TreeSet::new));
  }

  long count(State state) {
    return runs.stream().filter(result -> result.state() == state).count();
  }

  List<RunResult> at(int ranks) {
    return runs.stream().filter(result -> result.run().ranks() == ranks).toList();
  }

  SortedMap<Integer, List<Measurement>> converged() {
    return converged;
  }

  /** For each number of ranks at which a run converged. */
  SortedMap<Integer, Spread> spreads(ToDoubleFunction<Measurement> quantity) {
    SortedMap<Integer, Spread> spreads = new TreeMap<>();
    converged.forEach(
        (ranks, measured) ->
            spreads.put(ranks, Spread.of(measured.stream().mapToDouble(quantity))));
    return spreads;
  }

  /**
   * Parallel efficiency against the median at the fewest ranks. It counts the rows that were
   * generated, since a family may round the number that was asked for.
   */
  SortedMap<Integer, Spread> efficiencies() {
    SortedMap<Integer, Spread> result = spreads(Measurement::cost);
    if (!result.isEmpty()) {
      double base = result.firstEntry().getValue().median();
      result.replaceAll(
          (_, cost) ->
              new Spread(base / cost.median(), base / cost.greatest(), base / cost.least()));
    }
    return result;
  }

  /** The times at which the efficiency would be 1. There must be a run that converged. */
  SortedMap<Integer, Spread> idealSeconds() {
    double base = spreads(Measurement::cost).firstEntry().getValue().median();
    return spreads(run -> base * run.rows() / run.ranks());
  }
}
