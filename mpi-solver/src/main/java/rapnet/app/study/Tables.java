package rapnet.app.study;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rapnet.app.plot.Spread;
import rapnet.text.Escapes;

/** A study's results as CSV, and for the terminal. */
record Tables(Workload workload, Results results) {
  private static final String ROW = "%7s %12s %6s  %-26s %-18s %s%n";

  /** A row for each run, whatever became of it. */
  String runs() {
    Map<String, Function<Measurement, Object>> columns = new LinkedHashMap<>();
    columns.put("threads", Measurement::threads);
    columns.put("rows", Measurement::rows);
    columns.put("setup_seconds", run -> number(run.setupSeconds(), 6));
    columns.put("solve_seconds", run -> number(run.solveSeconds(), 6));
    columns.put("total_seconds", run -> number(run.seconds(), 6));
    columns.put("iterations", Measurement::iterations);
    columns.put("method", Measurement::method);
    columns.put("comm", Measurement::comm);
    columns.put("backend", Measurement::backend);
    columns.put("fallbacks", Measurement::fallbacks);
    StringBuilder csv = new StringBuilder("ranks,run,state,timing,");
    csv.append(String.join(",", columns.keySet())).append(",note\n");
    for (RunResult result : results.runs()) {
      Run run = result.run();
      List<Object> cells = new ArrayList<>();
      Collections.addAll(
          cells, run.ranks(), run.number(), result.state().label(), workload.warmth());
      columns.values().forEach(column -> cells.add(result.measurement().map(column).orElse("")));
      cells.add(result.note());
      csv.append(row(cells));
    }
    return csv.toString();
  }

  /** A row for each number of ranks. Its figures are those of the runs that converged. */
  String summary() {
    Map<String, SortedMap<Integer, Spread>> columns = new LinkedHashMap<>();
    columns.put("setup_seconds", results.spreads(Measurement::setupSeconds));
    columns.put("solve_seconds", results.spreads(Measurement::solveSeconds));
    columns.put("total_seconds", results.spreads(Measurement::seconds));
    columns.put("efficiency", results.efficiencies());
    columns.put("iterations", results.spreads(Measurement::iterations));
    StringBuilder csv = new StringBuilder("ranks,rows,runs,converged,timing");
    columns.keySet().forEach(name -> csv.append(",%1$s_median,%1$s_min,%1$s_max".formatted(name)));
    csv.append('\n');
    for (int ranks : results.rankCounts()) {
      List<Object> cells = new ArrayList<>();
      Collections.addAll(
          cells,
          ranks,
          rows(ranks),
          results.at(ranks).size(),
          good(ranks).size(),
          workload.warmth());
      columns.values().forEach(column -> cells.addAll(figures(column.get(ranks), 6)));
      csv.append(row(cells));
    }
    return csv.toString();
  }

  String forTerminal() {
    StringBuilder table =
        new StringBuilder(
            ROW.formatted(
                "ranks", "rows", "runs", "seconds (min-max)", "efficiency", "iterations"));
    for (int ranks : results.rankCounts()) {
      table.append(
          String.format(
              Locale.ROOT,
              ROW,
              ranks,
              rows(ranks),
              good(ranks).size() + "/" + results.at(ranks).size(),
              brief(results.spreads(Measurement::seconds).get(ranks), 3),
              brief(results.efficiencies().get(ranks), 2),
              brief(results.spreads(Measurement::iterations).get(ranks), 6)));
    }
    return table.toString();
  }

  private List<Measurement> good(int ranks) {
    return results.converged().getOrDefault(ranks, List.of());
  }

  private String rows(int ranks) {
    return good(ranks).isEmpty() ? "" : String.valueOf(good(ranks).getFirst().rows());
  }

  private static String brief(@Nullable Spread spread, int digits) {
    if (spread == null) {
      return "-";
    }
    List<String> figures = figures(spread, digits);
    return figures.get(1).equals(figures.get(2))
        ? figures.getFirst()
        : "%s (%s-%s)".formatted(figures.get(0), figures.get(1), figures.get(2));
  }

  private static List<String> figures(@Nullable Spread spread, int digits) {
    return spread == null
        ? List.of("", "", "")
        : List.of(
            number(spread.median(), digits),
            number(spread.least(), digits),
            number(spread.greatest(), digits));
  }

  private static String number(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits)).toPlainString();
  }

  private static String row(List<Object> cells) {
    return cells.stream().map(String::valueOf).map(Escapes::csv).collect(joining(",", "", "\n"));
  }
}
