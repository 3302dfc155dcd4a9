package rapnet.app.study;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Submits runs with the qsub of OpenPBS or PBS Professional, and finds them with qselect. */
final class PbsRunner extends BatchRunner {
  PbsRunner(Workload workload, Placement placement) {
    super(workload, placement, "pbs.sh", "#PBS");
  }

  /** Asks for a chunk for each rank, so that the size of a node need not be known. */
  @Override
  List<String> submission(Run run) {
    Duration limit = placement.outerLimit();
    String chunks =
        String.format(
            Locale.ROOT,
            "select=%d:ncpus=%2$d:mpiprocs=1:ompthreads=%2$d%3$s",
            run.ranks(),
            placement.threads(),
            placement.gpu() ? ":ngpus=1" : "");
    String time =
        String.format(
            Locale.ROOT,
            "walltime=%02d:%02d:%02d",
            limit.toHours(),
            limit.toMinutesPart(),
            limit.toSecondsPart());
    String log = run.directory().resolve("scheduler.log").toString();
    return Shell.join(
        List.of("qsub", "-l", chunks, "-l", time),
        placement.shareNodes() ? List.of() : List.of("-l", "place=free:excl"),
        placement.options(),
        List.of("-N", jobName(run), "-j", "oe", "-o", log, run.script().toString()));
  }

  /** qstat would cut the names short. */
  @Override
  public Set<Run> queued(Collection<Run> runs) {
    return runs.stream()
        .filter(
            run ->
                !Shell.output(List.of("qselect", "-N", jobName(run)), placement.environment())
                    .isBlank())
        .collect(toSet());
  }
}
