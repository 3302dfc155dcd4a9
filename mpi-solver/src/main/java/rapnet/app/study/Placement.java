package rapnet.app.study;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * How each run of a study is started, and what it is given.
 *
 * @param options more words for the program that {@code via} names
 * @param template the user's own job script, in place of the shipped one
 * @param environment this process's variables
 */
public record Placement(
    Via via,
    List<String> options,
    int threads,
    boolean gpu,
    boolean shareNodes,
    Duration limit,
    Path launcher,
    Optional<Path> template,
    Map<String, String> environment) {

  /** The program that starts or submits a run. */
  public enum Via {
    MPIRUN,
    SRUN,
    SBATCH,
    QSUB;

    public boolean submits() {
      return this == SBATCH || this == QSUB;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The limit that the scheduler or MPI enforces, in case the study's own fails. */
  Duration outerLimit() {
    return limit.plusMinutes(1);
  }

  /** The options that sbatch and srun share. */
  List<String> slurmOptions(Run run) {
    List<String> always =
        List.of(
            "--ntasks=" + run.ranks(),
            "--cpus-per-task=" + threads,
            "--time=" + Math.ceilDiv(outerLimit().toSeconds(), 60));
    return gpu ? Shell.join(always, List.of("--gpus-per-task=1")) : always;
  }

  Runner runner(Workload workload) {
    return switch (via) {
      case MPIRUN, SRUN -> new DirectRunner(workload, this);
      case SBATCH -> new SlurmRunner(workload, this);
      case QSUB -> new PbsRunner(workload, this);
    };
  }
}
