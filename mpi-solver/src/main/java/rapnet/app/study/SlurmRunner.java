package rapnet.app.study;

import static java.util.stream.Collectors.toSet;

import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Submits runs with Slurm's sbatch, and finds them with squeue. */
final class SlurmRunner extends BatchRunner {
  SlurmRunner(Workload workload, Placement placement) {
    super(workload, placement, "slurm.sh", "#SBATCH");
  }

  @Override
  List<String> submission(Run run) {
    return Shell.join(
        List.of("sbatch"),
        placement.slurmOptions(run),
        placement.shareNodes() ? List.of() : List.of("--exclusive"),
        placement.options(),
        List.of(
            "--job-name=" + jobName(run),
            "--output=" + run.log().toString().replace("%", "%%"),
            "--open-mode=append",
            run.script().toString()));
  }

  @Override
  public Set<Run> queued(Collection<Run> runs) {
    List<String> command = List.of("squeue", "--me", "--all", "--noheader", "--format=%j");
    Set<String> names =
        Shell.output(command, placement.environment()).lines().map(String::strip).collect(toSet());
    return runs.stream().filter(run -> names.contains(jobName(run))).collect(toSet());
  }
}
