package rapnet.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import rapnet.fault.BadInputException;

/** All that has been measured into one folder. Each part of a run replaces its own figures. */
record Results(boolean quick, Map<String, Row> systems, List<Size> scaling) {
  /** One system. The peers' lists are for one right-hand side and for many. */
  record Row(Facts facts, List<Timing> peers, List<Timing> peersMany, Map<Trial, Timing> ours) {
    Optional<Timing> our(Trial trial) {
      return Optional.ofNullable(ours.get(trial));
    }

    /** The fastest peer at the same task, of those that converged and that the group admits. */
    Optional<Timing> rival(Trial trial) {
      List<Timing> runs = trial == Trial.MANY ? peersMany : peers;
      return fastest(runs.stream().filter(run -> facts.group().admits(run.method())).toList());
    }

    /** Empty unless both sides converged. */
    OptionalDouble speedUp(Trial trial) {
      Optional<Timing> own = our(trial).filter(Timing::converged);
      Optional<Timing> rival = rival(trial);
      return own.isPresent() && rival.isPresent()
          ? OptionalDouble.of(rival.get().seconds() / own.get().seconds())
          : OptionalDouble.empty();
    }

    /** That peer's runs with one right-hand side whose description starts so. */
    List<Timing> runsOf(String label) {
      return peers.stream().filter(timing -> timing.method().startsWith(label)).toList();
    }
  }

  /** Our warm time and peak memory at one size. */
  record Size(int rows, Timing warm, long peakBytes) {}

  static Results open(Path file, boolean quick) throws IOException {
    if (!Files.exists(file)) {
      return new Results(quick, new LinkedHashMap<>(), new ArrayList<>());
    }
    Results stored = Json.read(file, Results.class);
    if (stored.systems == null || stored.scaling == null) {
      throw new BadInputException(file + ": it is not from this benchmark; choose another folder");
    }
    if (stored.quick != quick) {
      throw new BadInputException(
          "%s: it was measured %s --quick; choose another folder"
              .formatted(file, quick ? "without" : "with"));
    }
    return stored;
  }

  static Optional<Timing> fastest(List<Timing> timings) {
    return timings.stream()
        .filter(Timing::converged)
        .min(Comparator.comparingDouble(Timing::seconds));
  }

  /** The system's row, emptied if the system has changed since. */
  Row rowOf(SystemFiles system) {
    Row row = systems.get(system.name());
    if (row == null || !row.facts().equals(system.facts())) {
      row = new Row(system.facts(), new ArrayList<>(), new ArrayList<>(), new LinkedHashMap<>());
      systems.put(system.name(), row);
    }
    return row;
  }
}
