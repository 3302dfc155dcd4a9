package rapnet.app.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.app.study.Placement;
import rapnet.app.study.Placement.Via;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** The options that say how the runs of a study are started. */
final class PlacementOptions {
  private static final int MOST_THREADS = 4096;

  @Option(
      names = "--via",
      paramLabel = "PROGRAM",
      description =
          "mpirun or srun to run, sbatch or qsub to submit. Default: auto, which is srun inside a Slurm allocation and otherwise mpirun.")
  private String via = "auto";

  @Option(
      names = "--launch-options",
      paramLabel = "WORDS",
      description = "More options for that program, separated by spaces.")
  private List<String> options = List.of();

  @Option(names = "--threads", paramLabel = "N", description = "Threads in each rank (default: 1).")
  private int threads = 1;

  @Option(names = "--gpu", description = "Give each rank a GPU, and solve on it.")
  private boolean gpu;

  @Option(
      names = "--run-limit",
      paramLabel = "SECONDS",
      description = "End a run that takes longer, as failed (default: ${DEFAULT-VALUE}).")
  private int limit = 900;

  @Option(
      names = "--template",
      paramLabel = "FILE",
      description = "Submit your copy of the job template.")
  private @Nullable Path template;

  @Option(names = "--share-nodes", description = "Submit without asking for whole nodes.")
  private boolean shareNodes;

  int threads() {
    return threads;
  }

  boolean gpu() {
    return gpu;
  }

  Placement toPlacement(Map<String, String> environment) {
    checkRange("--threads", threads, MOST_THREADS);
    checkRange("--run-limit", limit, Integer.MAX_VALUE);
    Via chosen = Choices.orAuto("--via", via, Via.values());
    if (chosen == null) {
      chosen = environment.containsKey("SLURM_JOB_ID") ? Via.SRUN : Via.MPIRUN;
    }
    if (!chosen.submits() && (template != null || shareNodes)) {
      throw new BadInputException("--template and --share-nodes go with --via sbatch or qsub");
    }
    if (template != null && !Files.isRegularFile(template)) {
      throw new BadInputException("--template " + template + ": no such file");
    }
    String launcher = environment.get("RAPNET_LAUNCHER");
    if (launcher == null) {
      throw new EnvironmentException("a study must be started by the rapnet launcher");
    }
    return new Placement(
        chosen,
        Stream.of(String.join(" ", options).split("\\s+")).filter(word -> !word.isEmpty()).toList(),
        threads,
        gpu,
        shareNodes,
        Duration.ofSeconds(limit),
        Path.of(launcher),
        Optional.ofNullable(template),
        environment);
  }

  static void checkRange(String option, int value, int most) {
    if (value < 1 || value > most) {
      throw new BadInputException(option + " must be from 1 to " + most + ", but is " + value);
    }
  }
}
