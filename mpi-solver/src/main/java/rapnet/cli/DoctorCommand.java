package rapnet.cli;

import java.time.Duration;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import rapnet.comm.Launch;
import rapnet.comm.Transports;
import rapnet.fault.EnvironmentException;
import rapnet.gallery.fem.Gmsh;
import rapnet.partition.Metis;

/**
 * Reports what rank 0's machine offers, and where each rank runs. A missing optional part is no
 * failure.
 */
@Command(
    name = "doctor",
    description = "Shows what was found on this machine, and how to get the rest.")
final class DoctorCommand implements RankCommand {
  private static final Duration DRIVER_PATIENCE = Duration.ofSeconds(30);

  @Option(names = "--all-ranks", description = "A row for each rank, however many there are.")
  private boolean allRanks;

  @Override
  public int run(Job job) {
    SeatingChart chart = new SeatingChart(RankSeat.gather(job));
    if (job.comm().rank() == 0) {
      report(job, "JDK", Probes::jdk);
      report(job, "Vectors", Probes::vectors);
      report(job, "Ranks", () -> job.comm().size() + " (" + job.comm().transport() + ")");
      report(job, "Threads", () -> job.workers().threads() + " in each rank");
      report(job, "Heap", Probes::heap);
      report(job, "MPI", () -> Transports.nativeMpi().locate(Launch.current()));
      report(job, "MPJ Express", () -> Transports.mpjExpress().locate(Launch.current()));
      report(job, "METIS", Metis::locate);
      report(job, "Gmsh", Gmsh.INSTALLED::version);
      report(job, "TornadoVM", TornadoProbe::sdk);
      report(
          job,
          "Devices",
          () -> Probes.within(DRIVER_PATIENCE, "the OpenCL or CUDA driver", TornadoProbe::devices));
      chart.warnings().forEach(warning -> print(job, "Cores", "warning", warning));
      job.out().println();
      chart.table(allRanks).forEach(job.out()::println);
    }
    return ExitStatus.SUCCESS;
  }

  private static void report(Job job, String part, Supplier<String> probe) {
    try {
      print(job, part, "ok", probe.get());
    } catch (EnvironmentException missing) {
      print(job, part, "missing", String.valueOf(missing.getMessage()));
    }
  }

  private static void print(Job job, String part, String state, String detail) {
    job.say("%-12s %-8s %s", part, state, detail);
  }
}
