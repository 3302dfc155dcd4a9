package rapnet.app.study;

import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What has become of a run, judged from its files alone and from whether it is in the queue. */
record RunResult(Run run, State state, String note, Optional<Measurement> measurement) {
  enum State {
    CONVERGED,
    UNCONVERGED,
    FAILED,
    QUEUED,
    PENDING;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The queue must be asked first: a job that has left it has written all that it will. */
  static RunResult of(Run run, boolean queued) {
    Optional<String> status = TextFiles.read(run.status()).map(String::strip);
    if (status.isPresent()) {
      return ofFinished(run, status.get());
    }
    if (queued) {
      return without(run, State.QUEUED, "");
    }
    return Files.exists(run.receipt())
        ? without(run, State.FAILED, "it left the queue unfinished" + complaint(run))
        : without(run, State.PENDING, "");
  }

  private static RunResult ofFinished(Run run, String status) {
    if (timedOut(run)) {
      return without(run, State.FAILED, "ended at its time limit (--run-limit)");
    }
    Optional<Measurement> report = TextFiles.read(run.report()).flatMap(Measurement::parse);
    if (report.isPresent() && report.get().ranks() != run.ranks()) {
      return without(run, State.FAILED, "its report has ranks = " + report.get().ranks());
    }
    if (report.isPresent() && !report.get().converged()) {
      return new RunResult(run, State.UNCONVERGED, report.get().reason(), report);
    }
    if (!status.equals("0")) {
      return without(run, State.FAILED, "exit status " + status + complaint(run));
    }
    return report.isPresent()
        ? new RunResult(run, State.CONVERGED, "", report)
        : without(run, State.FAILED, "its report is missing or damaged");
  }

  static boolean timedOut(Run run) {
    return TextFiles.read(run.status()).orElse("").strip().equals(String.valueOf(Run.TIMED_OUT));
  }

  boolean unsuccessful() {
    return state == State.FAILED || state == State.UNCONVERGED;
  }

  String inWords() {
    String detail =
        measurement
            .filter(Measurement::converged)
            .map(
                m ->
                    String.format(
                        Locale.ROOT, "%.3f s, %d iterations", m.seconds(), m.iterations()))
            .orElse(note);
    return run.name() + " " + state.label() + (detail.isEmpty() ? "" : ": " + detail);
  }

  private static RunResult without(Run run, State state, String note) {
    return new RunResult(run, state, note, Optional.empty());
  }

  /** The solver's last word, or else the first of what started it. */
  private static String complaint(Run run) {
    List<String> lines =
        TextFiles.read(run.log())
            .orElse("")
            .lines()
            .filter(line -> line.matches(".*\\w.*"))
            .toList();
    return lines.reversed().stream()
        .filter(line -> line.startsWith("rapnet: "))
        .findFirst()
        .or(() -> lines.stream().filter(line -> line.contains("error")).findFirst())
        .or(() -> lines.stream().findFirst())
        .map(line -> " (" + line.strip() + ")")
        .orElse("");
  }
}
