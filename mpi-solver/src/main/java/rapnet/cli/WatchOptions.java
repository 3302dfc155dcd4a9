package rapnet.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.io.AtomicFile;
import rapnet.krylov.Monitor;
import rapnet.solve.StopRule;

/** The options that show how an iteration goes. */
final class WatchOptions {
  @Option(names = "--monitor", description = "Print the estimated residual after each iteration.")
  private boolean monitored;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Draw the residuals against the iterations.")
  private @Nullable Path plot;

  @Nullable Path plotFile() {
    return plot;
  }

  /** Collective. Before the work. */
  void checkPlot(Communicator comm) {
    if (plot == null) {
      return;
    }
    String name = String.valueOf(plot.getFileName()).toLowerCase(Locale.ROOT);
    if (name.contains(".") && !name.endsWith(".svg")) {
      throw new BadInputException(plot + ": --plot writes SVG, so the name should end in .svg");
    }
    ReportFile.checkWritable(comm, plot);
  }

  /** Runs {@code work} under the rule, with the monitor if it is wanted. */
  <T> T monitoring(Job job, StopRule rule, String noun, int columns, Function<StopRule, T> work) {
    if (!monitored) {
      return work.apply(rule);
    }
    IterationLog log = new IterationLog(job, noun, columns);
    T outcome = work.apply(rule.watchedBy(log.and(rule.monitor().orElse(Monitor.DEAF))));
    log.flush();
    return outcome;
  }

  /** Collective. The picture is drawn only if it is wanted, and only on rank 0. */
  void writePlot(Communicator comm, Supplier<String> picture) {
    Path file = plot;
    if (file != null) {
      Together.onFirstRank(
          comm,
          () -> {
            byte[] text = picture.get().getBytes(StandardCharsets.UTF_8);
            AtomicFile.write(file, stream -> stream.write(text));
          });
    }
  }
}
