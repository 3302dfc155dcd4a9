package rapnet.bench.scaling;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rapnet.app.gallery.Problem;
import rapnet.fault.BadInputException;

/** {@code cluster-tests/projection}. */
@Command(
    name = "cluster-tests/projection",
    sortOptions = false,
    showDefaultValues = true,
    description = "Counts the messages of a weak-scaling series, and projects it to 4,096 ranks.")
public final class ProjectionCommand implements Runnable {
  private static final int MOST_PROJECTED = 4096;
  private static final int WARM_UP_RUNS = 15;
  private static final int TIMED_RUNS = 5;

  @Parameters(
      arity = "0..1",
      paramLabel = "FAMILY:ROWS",
      description = "With the rows of each rank.")
  private String problem = "delaunay2d:250k";

  @Option(names = "--ranks", paramLabel = "N", description = "Of the largest real run: 32 or 64.")
  private int mostRanks = 64;

  @Option(names = "--latency", paramLabel = "X", description = "Microseconds a message.")
  private double latency = 2;

  @Option(names = "--bandwidth", paramLabel = "X", description = "GB/s for each rank.")
  private double bandwidth = 1;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final PrintWriter out;

  ProjectionCommand(PrintWriter out) {
    this.out = out;
  }

  public static void main(String[] args) {
    System.exit(
        new ProjectionCommand(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
            .execute(args));
  }

  int execute(String... args) {
    return new CommandLine(this)
        .setExecutionExceptionHandler(
            (failure, parser, _) -> {
              parser.getErr().println("rapnet: " + failure.getMessage());
              return failure instanceof BadInputException ? 2 : 3;
            })
        .execute(args);
  }

  @Override
  public void run() {
    if (!List.of(32, 64).contains(mostRanks) || !(latency >= 0) || !(bandwidth > 0)) {
      throw new BadInputException("--ranks is 32 or 64, and the network's figures are positive");
    }
    List<Observation> series = observe(Problem.parse(problem));
    ScalingModel model = new ScalingModel(series, latency * 1e-6, bandwidth * 1e9);
    out.printf(
        Locale.ROOT,
        "%s on each rank. All seconds are modelled, at %s us a message and %s GB/s a rank.%n%n",
        problem,
        latency,
        bandwidth);
    out.println(
        "| Ranks | Counts | Iterations | Messages, kB an iteration | Set-up: messages, kB, collectives | Set-up s | Solve s | Efficiency |");
    out.println("|---".repeat(8) + "|");
    series.forEach(run -> print(model, run, "counted"));
    for (int ranks = 256; ranks <= MOST_PROJECTED; ranks *= 4) {
      print(model, model.project(ranks), "**projection**");
    }
    ScalingModel blind =
        new ScalingModel(series.subList(0, series.size() - 1), model.latency(), model.bandwidth());
    out.printf(
        Locale.ROOT,
        "%nFitted without the run on %d ranks, the model gives it %.3f s; its own counts give %.3f s.%n",
        mostRanks,
        blind.seconds(blind.project(mostRanks)),
        model.seconds(series.getLast()));
    out.flush();
  }

  private List<Observation> observe(Problem perRank) {
    List<Observation> series = new ArrayList<>();
    series.add(
        Stream.generate(() -> Observation.run(perRank, 1))
            .limit(WARM_UP_RUNS + TIMED_RUNS)
            .skip(WARM_UP_RUNS)
            .sorted(Comparator.comparingDouble(Observation::iterationSeconds))
            .toList()
            .get(TIMED_RUNS / 2));
    for (int ranks = ScalingModel.FEWEST_RANKS_FITTED; ranks <= mostRanks; ranks *= 2) {
      series.add(Observation.run(perRank, ranks));
    }
    return series;
  }

  private void print(ScalingModel model, Observation run, String source) {
    out.printf(
        Locale.ROOT,
        "| %,d | %s | %.0f | %,.0f, %,.0f | %,.0f, %,.0f, %,.0f | %.3f | %.3f | %.0f%% |%n",
        run.ranks(),
        source,
        run.iterations(),
        run.iteration().messages(),
        run.iteration().bytes() / 1e3,
        run.setUp().messages(),
        run.setUp().bytes() / 1e3,
        run.setUp().collectives(),
        model.setUpSeconds(run),
        model.solveSeconds(run),
        100 * model.seconds(model.series().getFirst()) / model.seconds(run));
  }
}
