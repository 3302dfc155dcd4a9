package rapnet.bench.peers;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import rapnet.fault.EnvironmentException;

/**
 * Starts the processes in which our solver is timed.
 *
 * @param general the name or file of a model in place of auto's own, or empty
 */
record OurRuns(Path launcher, Path logs, String general, boolean quick) {
  private static final Path GNU_TIME = Path.of("/usr/bin/time");
  private static final int COLD_RUNS = 3;
  private static final int COUNTED_REPEAT = 3;

  /** In one JVM with this one's flags, which are the launcher's. */
  Map<Trial, Timing> warm(SystemFiles system, Set<Trial> trials) throws IOException {
    Map<Trial, Timing> timings = new EnumMap<>(Trial.class);
    if (trials.isEmpty()) {
      return timings;
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            "rapnet.app.cli.Bootstrap",
            WarmMain.class.getName()));
    command.addAll(
        List.of(system.petsc().toString(), system.name(), general, String.valueOf(quick)));
    for (Trial trial : trials) {
      Files.deleteIfExists(result(system, trial));
      command.addAll(List.of(trial.name(), result(system, trial).toString()));
    }
    Machine.run(command, logs.resolve(system.name() + "-warm.log"));
    for (Trial trial : trials) {
      Path file = result(system, trial);
      timings.put(
          trial,
          Files.exists(file) ? Json.read(file, Timing.class) : Timing.failed("-", "crashed"));
    }
    return timings;
  }

  /** The median of a few fresh JVMs, by their reports. */
  Timing cold(SystemFiles system) throws IOException {
    return cold(system, List.of(), Machine.CORES);
  }

  /** The same on two ranks, with one thread and one core each. */
  Timing freshOnRanks(SystemFiles system) throws IOException {
    return cold(system, PeerDriver.mpirun(Machine.CORES, quick), 1);
  }

  private Timing cold(SystemFiles system, List<String> wrapper, int threads) throws IOException {
    List<Timing> runs = new ArrayList<>();
    while (runs.size() < (quick ? 1 : COLD_RUNS)) {
      Timing run = launch(system, wrapper, threads, 1);
      if (!run.converged()) {
        return run;
      }
      runs.add(run);
    }
    return Timing.median(runs);
  }

  /** The peak resident memory of a whole {@code rapnet solve}; zero if that failed. */
  long peakBytes(SystemFiles system) throws IOException {
    if (!Files.isExecutable(GNU_TIME)) {
      throw new EnvironmentException("measuring memory needs GNU time: sudo apt install time");
    }
    Path peak = logs.resolve(system.name() + "-kilobytes.txt");
    Timing run =
        launch(
            system,
            List.of(GNU_TIME.toString(), "-f", "%M", "-o", peak.toString()),
            Machine.CORES,
            1);
    return run.converged() ? 1024 * Long.parseLong(Files.readString(peak).strip()) : 0;
  }

  /** At the third repeat, with one thread and one core for each rank. */
  Timing onRanks(SystemFiles system, int ranks) throws IOException {
    return launch(system, PeerDriver.mpirun(ranks, quick), 1, quick ? 1 : COUNTED_REPEAT);
  }

  /** Installs the libraries under that prefix, and returns the PETSc plug-in. */
  Path installPlugIn(Path prefix) throws IOException {
    Path log = logs.resolve("install.log");
    Path plugIn = prefix.resolve("lib/librapnet_petsc.so");
    String installer = launcher.resolveSibling("install").toString();
    if (Machine.run(List.of(installer, "--no-fortran", prefix.toString()), log) != 0
        || !Files.exists(plugIn)) {
      throw new EnvironmentException("the PETSc plug-in was not built; see " + log);
    }
    return plugIn;
  }

  private Timing launch(SystemFiles system, List<String> wrapper, int threads, int repeats)
      throws IOException {
    Path file = result(system, Trial.COLD);
    Files.deleteIfExists(file);
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(
        List.of(
            launcher.toString(), "solve", system.matrix().toString(), "--rhs", system.rightSide()));
    command.addAll(List.of("--backend", "cpu", "--repeat", String.valueOf(repeats)));
    command.addAll(List.of("--threads", String.valueOf(threads), "--report", file.toString()));
    Machine.run(command, logs.resolve(system.name() + "-cold.log"));
    if (!Files.exists(file)) {
      return Timing.failed("-", "crashed");
    }
    JsonObject report = Json.read(file, JsonObject.class);
    String method =
        OurSolver.describe(
            report.get("method").getAsString(),
            report.get("krylov").getAsString(),
            report.getAsJsonArray("fallbacks").size());
    if (!report.get("converged").getAsBoolean()) {
      return Timing.failed(method, report.get("reason").getAsString());
    }
    double setup = report.get("setupSeconds").getAsDouble();
    return new Timing(
        method,
        Timing.CONVERGED,
        report.get("iterations").getAsInt(),
        report.get("relativeResidual").getAsDouble(),
        setup,
        setup + report.get("solveSeconds").getAsDouble(),
        1);
  }

  private Path result(SystemFiles system, Trial trial) {
    return logs.resolve(system.name() + "-" + trial + ".json");
  }
}
