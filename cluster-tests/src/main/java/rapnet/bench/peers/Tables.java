package rapnet.bench.peers;

import static rapnet.bench.peers.Cells.NONE;
import static rapnet.bench.peers.Cells.count;
import static rapnet.bench.peers.Cells.iterations;
import static rapnet.bench.peers.Cells.method;
import static rapnet.bench.peers.Cells.number;
import static rapnet.bench.peers.Cells.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import rapnet.Method;
import rapnet.bench.peers.Results.Row;
import rapnet.config.Labels;
import rapnet.text.Escapes;

/** The results as a page of Markdown. */
final class Tables {
  private final Results results;
  private final StringBuilder page = new StringBuilder();

  private Tables(Results results) {
    this.results = results;
  }

  static String of(Results results) {
    Tables tables = new Tables(results);
    tables.page.append("# RAPNet against PETSc and hypre\n\n");
    tables.paragraph(
        "Times are in milliseconds, for set-up and solve together on two cores, to a recomputed"
            + " relative residual of 1e-8. Each is the median of repeats from scratch in one"
            + " process. A speed-up is the peer's time over ours."
            + (results.quick() ? " **This was a quick run: its times mean nothing.**" : ""));
    tables.summary();
    tables.race("One right-hand side", Trial.AUTO);
    tables.race(SystemFiles.MANY + " right-hand sides", Trial.MANY);
    tables.ownLoads();
    tables.everyPeer();
    tables.repeatedSolves();
    tables.familyModels();
    tables.race("In a fresh JVM", Trial.COLD);
    tables.scaling();
    return tables.page.toString().stripTrailing() + "\n";
  }

  private void summary() {
    header(
        "Generated systems",
        "Systems | Rival | Geometric mean of the speed-ups | Least | Solved by the rival and not by"
            + " us");
    summarise("Standard, one right-hand side | Fastest peer", Group.STANDARD, Trial.AUTO);
    summarise(
        "Standard, " + SystemFiles.MANY + " right-hand sides | Fastest peer",
        Group.STANDARD,
        Trial.MANY);
    summarise("Rough | hypre's best setting", Group.ROUGH, Trial.AUTO);
    summarise("Flow | hypre's best setting", Group.FLOW, Trial.AUTO);
    summarise("Elements | Fastest peer", Group.ELEMENTS, Trial.AUTO);
    page.append('\n');
  }

  private void summarise(String title, Group group, Trial trial) {
    Predicate<Row> counted = row -> row.facts().group() == group;
    line(
        List.of(
            title,
            mean(counted, row -> row.speedUp(trial)),
            number(figures(counted, row -> row.speedUp(trial)).min()),
            names(counted.and(row -> lost(row, trial)))));
  }

  private void race(String heading, Trial trial) {
    Predicate<Row> all = row -> !row.facts().group().hasLoads();
    if (raceTable(heading, trial, all)) {
      paragraph(
          "Geometric mean of the speed-ups where both sides converged: %s. Generated: %s. Real: %s. Without those that we factored: %s. Slower on: %s. Solved by a peer and not by us: %s."
              .formatted(
                  mean(all, row -> row.speedUp(trial)),
                  mean(all.and(row -> row.facts().generated()), row -> row.speedUp(trial)),
                  mean(row -> !row.facts().generated(), row -> row.speedUp(trial)),
                  mean(all.and(row -> !isFactored(row, trial)), row -> row.speedUp(trial)),
                  names(all.and(row -> row.speedUp(trial).orElse(1) < 1)),
                  names(all.and(row -> lost(row, trial)))));
    }
  }

  private void ownLoads() {
    if (raceTable(
        "Rough systems, flow and elements", Trial.AUTO, row -> row.facts().group().hasLoads())) {
      paragraph(
          "Everyone solves the system's own load. On the rough systems and the flows, the peer is"
              + " the fastest setting of hypre.");
    }
  }

  private boolean raceTable(String heading, Trial trial, Predicate<Row> counted) {
    return table(
        heading,
        "Rows | Fastest peer | Iterations | Time | Our method | Iterations | Set-up | Time |"
            + " Speed-up",
        counted.and(
            row -> row.our(trial).isPresent() || (trial != Trial.COLD && !row.peers().isEmpty())),
        row ->
            List.of(
                count(row.facts().rows()),
                row.rival(trial)
                    .map(Timing::method)
                    .orElse(row.peers().isEmpty() ? NONE : "none converged"),
                iterations(row.rival(trial)),
                time(row.rival(trial)),
                ours(row, trial),
                number(row.speedUp(trial))));
  }

  /** Four cells: the method, the iterations, the set-up and the whole time. */
  private static String ours(Row row, Trial trial) {
    Optional<Timing> run = row.our(trial);
    return String.join(
        " | ", method(run), iterations(run), number(setUp(run.stream().toList())), time(run));
  }

  private void everyPeer() {
    List<String> titles = new ArrayList<>();
    for (Peer peer : Peer.values()) {
      titles.add(peer.label());
    }
    if (table(
        "Every peer",
        String.join(" | ", titles),
        row -> !row.peers().isEmpty(),
        row ->
            titles.stream()
                .map(
                    peer ->
                        best(row.runsOf(peer + ", as given"))
                            + " / "
                            + best(row.runsOf(peer + ", RCM")))
                .toList())) {
      paragraph(
          ("One right-hand side, as given / in reverse Cuthill-McKee order with the ordering"
                  + " counted; iterations in brackets. A peer is cut off once it has taken %s times as"
                  + " long as the best so far, and is bound to take %s times as long for %s right-hand"
                  + " sides, if those are raced. A rank may use %s MiB. With a star, the constant null"
                  + " space was attached.")
              .formatted(
                  PeerRace.MARGIN_FOR_ONE,
                  PeerRace.MARGIN_FOR_MANY,
                  SystemFiles.MANY,
                  PeerDriver.MEGABYTES_A_RANK));
    }
  }

  private static String best(List<Timing> runs) {
    return Results.fastest(runs)
        .map(
            run ->
                "%s (%s)%s"
                    .formatted(
                        time(run),
                        run.iterations(),
                        run.method().endsWith("null space") ? "\\*" : ""))
        .orElse(runs.isEmpty() ? NONE : runs.getFirst().outcome());
  }

  private void repeatedSolves() {
    if (table(
        "Set-up and " + RepeatedSolves.SOLVES + " separate solves",
        "auto | Iterations | Set-up | Time | With --model none | Iterations | Set-up | Time | Gain",
        row -> row.our(Trial.REPEATED).isPresent(),
        row ->
            List.of(ours(row, Trial.REPEATED), ours(row, Trial.NO_NETWORK), number(gain(row))))) {
      Predicate<Row> generated = row -> row.facts().generated();
      paragraph(
          ("The gain is the time with --model none over that of auto, and the iterations are the"
                  + " most of any solve. The two take turns for at most %s seconds; where fewer solves"
                  + " were timed, the rest are extrapolated. Geometric mean of the gains where both"
                  + " converged, on the generated meshes: %s. All generated: %s. Real: %s. Not solved"
                  + " by auto: %s. Not solved with --model none: %s.")
              .formatted(
                  RepeatedSolves.LONGEST_ROUND,
                  mean(row -> Suite.isMesh(row.facts()), Tables::gain),
                  mean(generated, Tables::gain),
                  mean(generated.negate(), Tables::gain),
                  names(row -> failed(row, Trial.REPEATED)),
                  names(row -> failed(row, Trial.NO_NETWORK))));
    }
  }

  private static OptionalDouble gain(Row row) {
    return ratio(
        converged(row, Trial.NO_NETWORK).mapToDouble(Timing::seconds).findFirst(),
        converged(row, Trial.REPEATED).mapToDouble(Timing::seconds).findFirst());
  }

  private void familyModels() {
    table(
        "Set-up with the family's model",
        "Rows | hypre-hmis, in its better order | Ours | Speed-up",
        row -> row.our(Trial.FAMILY).isPresent(),
        row -> {
          OptionalDouble hypre = setUp(row.runsOf(Peer.HYPRE_HMIS.label()));
          OptionalDouble ours = setUp(row.our(Trial.FAMILY).stream().toList());
          return List.of(
              count(row.facts().rows()), number(hypre), number(ours), number(ratio(hypre, ours)));
        });
  }

  private void scaling() {
    if (results.scaling().isEmpty()) {
      return;
    }
    header(
        "Growth of " + Suite.SCALED, "Rows | Warm time | Peak resident memory in a fresh JVM (MB)");
    for (Results.Size size : results.scaling()) {
      line(
          List.of(
              count(size.rows()),
              time(size.warm()),
              size.peakBytes() > 0 ? number(size.peakBytes() * 1e-6) : "failed"));
    }
    page.append('\n');
    Results.Size small = results.scaling().getFirst();
    Results.Size large = results.scaling().getLast();
    if (results.scaling().stream()
        .allMatch(size -> size.warm().converged() && size.peakBytes() > 0)) {
      paragraph(
          "%s times the rows cost %s times the time and %s times the memory."
              .formatted(
                  number((double) large.rows() / small.rows()),
                  number(large.warm().seconds() / small.warm().seconds()),
                  number((double) large.peakBytes() / small.peakBytes())));
    }
  }

  /** A line for each system that is shown; nothing, and false, if none is. */
  private boolean table(
      String heading, String titles, Predicate<Row> shown, Function<Row, List<String>> cells) {
    if (results.systems().values().stream().noneMatch(shown)) {
      return false;
    }
    header(heading, "System | " + titles);
    results
        .systems()
        .forEach(
            (name, row) -> {
              if (shown.test(row)) {
                page.append("| ").append(Escapes.markdown(name)).append(' ');
                line(cells.apply(row));
              }
            });
    page.append('\n');
    return true;
  }

  private void header(String heading, String titles) {
    paragraph("## " + heading);
    line(List.of(titles));
    page.append("|---".repeat(titles.split("\\|", -1).length)).append("|\n");
  }

  private void line(List<String> cells) {
    page.append("| ").append(String.join(" | ", cells)).append(" |\n");
  }

  private void paragraph(String text) {
    page.append(text).append("\n\n");
  }

  private DoubleStream figures(Predicate<Row> counted, Function<Row, OptionalDouble> figure) {
    return results.systems().values().stream()
        .filter(counted)
        .map(figure)
        .flatMapToDouble(OptionalDouble::stream);
  }

  private String mean(Predicate<Row> counted, Function<Row, OptionalDouble> figure) {
    double[] values = figures(counted, figure).toArray();
    return values.length == 0
        ? "none"
        : "**%s** over %s"
            .formatted(number(Cells.geometricMean(DoubleStream.of(values))), values.length);
  }

  private String names(Predicate<Row> listed) {
    List<String> names =
        results.systems().entrySet().stream()
            .filter(entry -> listed.test(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    return names.isEmpty() ? "none" : String.join(", ", names);
  }

  /** The shortest, in milliseconds. */
  private static OptionalDouble setUp(List<Timing> timings) {
    return timings.stream()
        .filter(run -> run.runs() > 0)
        .mapToDouble(run -> 1e3 * run.setupSeconds())
        .min();
  }

  private static OptionalDouble ratio(OptionalDouble above, OptionalDouble below) {
    return above.isPresent() && below.orElse(0) > 0
        ? OptionalDouble.of(above.getAsDouble() / below.getAsDouble())
        : OptionalDouble.empty();
  }

  private static Stream<Timing> converged(Row row, Trial trial) {
    return row.our(trial).filter(Timing::converged).stream();
  }

  private static boolean isFactored(Row row, Trial trial) {
    return converged(row, trial).anyMatch(run -> run.method().startsWith(Labels.of(Method.DIRECT)));
  }

  private static boolean lost(Row row, Trial trial) {
    return row.rival(trial).isPresent() && failed(row, trial);
  }

  private static boolean failed(Row row, Trial trial) {
    return row.our(trial).filter(run -> !run.converged()).isPresent();
  }
}
