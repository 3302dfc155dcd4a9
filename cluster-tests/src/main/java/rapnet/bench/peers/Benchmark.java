package rapnet.bench.peers;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Measures the chosen parts on one system after another, and stores each figure as it comes. */
record Benchmark(
    Path folder,
    Results results,
    Set<Part> parts,
    PeerDriver peers,
    OurRuns ours,
    PrintWriter out) {
  /** What can be measured separately. */
  enum Part {
    PEERS,
    AUTO,
    MANY,
    COLD,
    MEMORY,
    MODELS,
    GENERAL
  }

  void measure(Source source) throws IOException {
    SystemFiles system = prepare(source);
    Results.Row row = results.rowOf(system);
    if (parts.contains(Part.PEERS)) {
      PeerRace race = new PeerRace(peers, system, timing -> show(system, "peer", timing));
      List<Timing> one = race.withOne();
      if (!system.facts().group().hasLoads()) {
        out.println(
            system.name() + ": the best peers with " + SystemFiles.MANY + " right-hand sides");
        replace(row.peersMany(), race.withMany());
      }
      replace(row.peers(), one);
      save();
    }
    Map<Trial, Timing> timings = ours.warm(system, warmTrials(system));
    if (parts.contains(Part.COLD) && Suite.COLD.contains(system.name())) {
      timings.put(Trial.COLD, ours.cold(system));
    }
    timings.forEach((trial, timing) -> show(system, "ours " + trial, timing));
    row.ours().putAll(timings);
    save();
    if (parts.contains(Part.MEMORY)
        && source instanceof Source.Generated whole
        && whole.name().equals(Suite.SCALED)) {
      replace(results.scaling(), List.of(size(prepare(Suite.tenthOf(whole))), size(system)));
      save();
    }
  }

  private Set<Trial> warmTrials(SystemFiles system) {
    Set<Trial> trials = EnumSet.noneOf(Trial.class);
    if (parts.contains(Part.AUTO)) {
      trials.add(Trial.AUTO);
    }
    if (parts.contains(Part.MANY) && !system.facts().group().hasLoads()) {
      trials.add(Trial.MANY);
    }
    if (parts.contains(Part.MODELS) && Suite.MODELLED.contains(system.name())) {
      trials.add(Trial.FAMILY);
    }
    if (parts.contains(Part.GENERAL)) {
      trials.addAll(RepeatedSolves.TRIALS);
    }
    return trials;
  }

  private Results.Size size(SystemFiles system) throws IOException {
    Timing warm = Objects.requireNonNull(ours.warm(system, Set.of(Trial.AUTO)).get(Trial.AUTO));
    show(system, "ours for scaling", warm);
    return new Results.Size(system.facts().rows(), warm, ours.peakBytes(system));
  }

  private SystemFiles prepare(Source source) throws IOException {
    return SystemFiles.prepare(source, folder.resolve("systems"));
  }

  private void save() {
    Json.write(folder.resolve("results.json"), results);
    Json.writeText(folder.resolve("table.md"), Tables.of(results));
    Json.writeText(folder.resolve("chart.svg"), SpeedUpChart.svg(results));
  }

  private void show(SystemFiles system, String who, Timing timing) {
    out.printf(
        "%s: %s (%s): %s%s%n",
        system.name(),
        who,
        timing.method(),
        Cells.time(timing),
        timing.converged() ? " ms, " + timing.iterations() + " iterations" : "");
  }

  private static <T> void replace(List<T> stored, List<T> measured) {
    stored.clear();
    stored.addAll(measured);
  }
}
