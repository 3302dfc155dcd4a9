package rapnet.app.study;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import rapnet.app.study.RunResult.State;
import rapnet.fault.BadInputException;

/** Starts the runs that a study still lacks, and presents those that it has. Not collective. */
public final class Study {
  private static final long LONGEST_PAUSE_SECONDS = 30;

  private final Workload workload;
  private final Runner runner;
  private final StudySettings settings;
  private final StudyDirectory directory;
  private final List<Run> wanted = new ArrayList<>();
  private final PrintWriter out;

  /** The worst outcome among the runs that are over. */
  public enum Health {
    SOUND,
    UNCONVERGED,
    FAILED
  }

  public Study(
      Workload workload,
      Placement placement,
      Path path,
      List<Integer> rankCounts,
      int runs,
      PrintWriter out) {
    this.workload = workload;
    this.out = out;
    runner = placement.runner(workload);
    settings = StudySettings.of(workload, placement);
    directory = new StudyDirectory(canonical(path));
    for (int ranks : rankCounts) {
      for (int number = 1; number <= runs; number++) {
        wanted.add(new Run(directory.path(), ranks, number));
      }
    }
    // Every size runs once before any runs twice, so a study that is cut short has a whole curve.
    wanted.sort(Comparator.comparingInt(Run::number).thenComparingInt(Run::ranks));
    // A problem that outgrows its family is refused before anything runs.
    wanted.forEach(workload::arguments);
  }

  /** Prints what {@link #advance} would start, and changes nothing. */
  public void dryRun(boolean retry) {
    List<Run> due = resumes() ? due(collectResults(), retry) : wanted;
    out.printf("# %s: %s of %s runs to start%n", workload.title(), due.size(), wanted.size());
    out.println("# " + workload.warmthInWords());
    due.forEach(run -> out.println(runner.describe(run)));
  }

  /** With {@code retry}, runs that failed or did not converge are started again. */
  public void advance(boolean retry) {
    directory.whileLocked(
        () -> {
          if (!resumes()) {
            begin();
          }
          settings.write(directory.settingsFile());
          List<Run> due = due(collectResults(), retry);
          out.printf("%s: %s of %s runs to start%n", workload.title(), due.size(), wanted.size());
          start(due);
        });
  }

  /** Returns when none of the runs is in the queue. */
  public void await() {
    for (long pause = 1; collectResults().count(State.QUEUED) > 0; pause++) {
      LockSupport.parkNanos(Duration.ofSeconds(Math.min(pause, LONGEST_PAUSE_SECONDS)).toNanos());
    }
  }

  /** Writes the tables and plots of all runs in the directory, and prints a summary. */
  public Health present() {
    Results results = collectResults();
    write(results);
    out.println();
    out.print(new Tables(workload, results).forTerminal());
    boolean plotted = !results.converged().isEmpty();
    if (plotted) {
      new Plots(workload, results).notes().forEach(out::println);
    }
    List<RunResult> unsuccessful = results.runs().stream().filter(RunResult::unsuccessful).toList();
    unsuccessful.forEach(result -> out.println(result.inWords()));
    if (!unsuccessful.isEmpty()) {
      out.printf(
          "Their logs are in %s; --retry starts them again.%n",
          directory.path().resolve(Run.FOLDER));
    }
    if (results.count(State.QUEUED) > 0) {
      out.printf(
          "%s in the queue; the same command collects them later, or with --wait.%n",
          results.count(State.QUEUED));
    }
    out.printf(
        "%s in %s%n",
        plotted ? "Tables and plots are" : "No plots yet; tables are", directory.path());
    if (results.count(State.FAILED) > 0) {
      return Health.FAILED;
    }
    return unsuccessful.isEmpty() ? Health.SOUND : Health.UNCONVERGED;
  }

  /**
   * Whether the directory holds a study with these settings. A study with other settings is refused
   * if it has results, and is otherwise replaced.
   */
  private boolean resumes() {
    Optional<String> change =
        StudySettings.read(directory.settingsFile())
            .map(settings::changeFrom)
            .orElse(Optional.of("its settings are lost"));
    if (change.isPresent() && directory.holdsResults()) {
      throw new BadInputException(
          "%s holds another study (%s): choose another -o"
              .formatted(directory.path(), change.get()));
    }
    return change.isEmpty();
  }

  private void begin() {
    if (collectResults().count(State.QUEUED) > 0) {
      throw new BadInputException(
          "jobs of an earlier study in %s are still queued: cancel them, or choose another -o"
              .formatted(directory.path()));
    }
    directory.runs().forEach(directory::remove);
  }

  private List<Run> due(Results results, boolean retry) {
    List<Run> open =
        results.runs().stream()
            .filter(result -> result.state() == State.PENDING || (retry && result.unsuccessful()))
            .map(RunResult::run)
            .toList();
    return wanted.stream().filter(open::contains).toList();
  }

  private void start(List<Run> due) {
    Set<Integer> hung = new HashSet<>();
    for (Run run : due) {
      if (hung.contains(run.ranks())) {
        out.println(run.name() + " put off, since one of its size ran out of time");
        continue;
      }
      directory.prepare(run);
      runner.start(run);
      if (Files.exists(run.receipt())) {
        out.println(run.name() + " submitted");
        continue;
      }
      out.println(RunResult.of(run, false).inWords());
      if (RunResult.timedOut(run)) {
        hung.add(run.ranks());
      }
      // The allocation may end before the study does.
      write(collectResults());
    }
  }

  private Results collectResults() {
    List<Run> all =
        Stream.concat(wanted.stream(), directory.runs().stream())
            .distinct()
            .sorted(Run.BY_SIZE)
            .toList();
    List<Run> open = all.stream().filter(run -> Files.notExists(run.status())).toList();
    Set<Run> queued = open.isEmpty() ? Set.of() : runner.queued(open);
    return new Results(all.stream().map(run -> RunResult.of(run, queued.contains(run))).toList());
  }

  private void write(Results results) {
    Tables tables = new Tables(workload, results);
    TextFiles.write(directory.path().resolve("runs.csv"), tables.runs());
    TextFiles.write(directory.path().resolve("summary.csv"), tables.summary());
    Plots plots = new Plots(workload, results);
    Map<String, Supplier<String>> pictures =
        Map.of(
            "time.svg", plots::time,
            "efficiency.svg", plots::efficiency,
            "iterations.svg", plots::iterations);
    pictures.forEach(
        (name, picture) -> {
          if (results.converged().isEmpty()) {
            TextFiles.delete(directory.path().resolve(name));
          } else {
            TextFiles.write(directory.path().resolve(name), picture.get());
          }
        });
  }

  /** Jobs are named after it, so it must not depend on how the directory was spelt. */
  private static Path canonical(Path path) {
    try {
      return path.toFile().getCanonicalFile().toPath();
    } catch (IOException failure) {
      throw TextFiles.fault("find", path, failure);
    }
  }
}
