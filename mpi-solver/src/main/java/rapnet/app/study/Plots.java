package rapnet.app.study;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import rapnet.app.plot.ScalingPlot;
import rapnet.app.plot.ScalingPlot.Quantity;
import rapnet.app.plot.ScalingPlot.Series;
import rapnet.app.study.RunResult.State;

/** The pictures of a study in which at least one run converged. They show only such runs. */
record Plots(Workload workload, Results results) {
  String time() {
    return plot(
        new Quantity("seconds", workload.scaling() == Workload.Scaling.STRONG),
        measured("set-up and solve", Measurement::seconds),
        measured("set-up", Measurement::setupSeconds),
        measured("solve", Measurement::solveSeconds),
        new Series("ideal", false, results.idealSeconds()));
  }

  String efficiency() {
    int base = results.converged().firstKey();
    return plot(
        new Quantity("efficiency against " + base + (base == 1 ? " rank" : " ranks"), false),
        new Series("set-up and solve", true, results.efficiencies()),
        new Series("ideal", false, results.spreads(_ -> 1)));
  }

  String iterations() {
    return plot(new Quantity("iterations", false), measured("iterations", Measurement::iterations));
  }

  /** What a reader must know to judge the figures. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    notes.add(
        "Method %s, transport %s, back end %s, threads a rank %s."
            .formatted(
                all(Measurement::method),
                all(Measurement::comm),
                all(Measurement::backend),
                all(Measurement::threads)));
    notes.add(workload.warmthInWords());
    if (results.converged().values().stream()
        .flatMap(List::stream)
        .anyMatch(run -> run.fallbacks() > 0)) {
      notes.add("Some runs fell back to another method or back end: see their reports.");
    }
    String missing =
        Stream.of(State.values())
            .filter(state -> state != State.CONVERGED && results.count(state) > 0)
            .map(state -> results.count(state) + " " + state.label())
            .collect(joining(", "));
    if (!missing.isEmpty()) {
      notes.add("Runs left out: " + missing + ".");
    }
    return notes;
  }

  private String plot(Quantity quantity, Series... series) {
    List<String> notes = notes();
    notes.addFirst("Points are medians of the converged runs; bars reach from least to greatest.");
    return ScalingPlot.svg(
        workload.title(), notes, results.rankCounts(), quantity, List.of(series));
  }

  private Series measured(String name, ToDoubleFunction<Measurement> quantity) {
    return new Series(name, true, results.spreads(quantity));
  }

  private String all(Function<Measurement, Object> property) {
    return results.converged().values().stream()
        .flatMap(List::stream)
        .map(property)
        .map(String::valueOf)
        .distinct()
        .collect(joining(" or "));
  }
}
