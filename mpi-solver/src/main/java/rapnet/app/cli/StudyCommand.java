package rapnet.app.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;
import rapnet.app.gallery.Problem;
import rapnet.app.study.Placement;
import rapnet.app.study.Study;
import rapnet.app.study.Workload;
import rapnet.app.study.Workload.Scaling;
import rapnet.fault.BadInputException;

/** {@code rapnet study}. It is one process, and its runs are jobs of their own. */
@Command(
    name = "study",
    description = "Runs, submits or resumes a scaling study, and plots it.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class StudyCommand implements RankCommand {
  private static final int MOST_RANKS = 10_000_000;
  private static final int MOST_RUNS = 1000;

  @Parameters(index = "0", paramLabel = "strong|weak", description = "The kind of scaling.")
  private Scaling scaling = Scaling.STRONG;

  @Parameters(
      index = "1..*",
      paramLabel = "SOLVE",
      description = "Anything else is for rapnet solve: a MATRIX file, --method, --repeat...")
  private List<String> solveWords = List.of();

  @Option(
      names = "--problem",
      paramLabel = "FAMILY:ROWS",
      description = "Generate the matrix. In a weak study, ROWS is for each rank.")
  private @Nullable String problem;

  @Option(
      names = "--matrices",
      split = ",",
      paramLabel = "FILE",
      description = "For a weak study: a matrix for each of --ranks, in their order.")
  private List<Path> matrices = List.of();

  @Option(
      names = "--ranks",
      required = true,
      split = ",",
      paramLabel = "N",
      description = "The numbers of ranks, such as 1,2,4,8.")
  private List<Integer> ranks = List.of();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Jobs for each number of ranks (default: ${DEFAULT-VALUE}).")
  private int runs = 3;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIRECTORY",
      description = "For the runs, tables and plots. The same command resumes a study there.")
  private Path directory = Path.of("");

  @Mixin private final PlacementOptions placing = new PlacementOptions();

  @Option(names = "--wait", description = "Stay until the submitted jobs are over.")
  private boolean await;

  @Option(names = "--retry", description = "Start failed and unconverged runs again.")
  private boolean retry;

  @Option(names = "--dry-run", description = "Print the commands, and change nothing.")
  private boolean dryRun;

  @Override
  public int run(Job job) {
    if (job.comm().size() > 1) {
      throw new BadInputException("a study starts its own ranks: run it without mpirun or srun");
    }
    ranks.forEach(count -> PlacementOptions.checkRange("--ranks", count, MOST_RANKS));
    PlacementOptions.checkRange("--runs", runs, MOST_RUNS);
    Workload workload = workload();
    Placement placement = placing.toPlacement(System.getenv());
    List<Integer> distinct = ranks.stream().distinct().toList();
    Study study = new Study(workload, placement, directory, distinct, runs, job.out());
    if (dryRun) {
      study.dryRun(retry);
      return ExitStatus.SUCCESS;
    }
    study.advance(retry);
    if (await) {
      study.await();
    }
    return switch (study.present()) {
      case SOUND -> ExitStatus.SUCCESS;
      case UNCONVERGED -> ExitStatus.NOT_CONVERGED;
      case FAILED -> ExitStatus.FAULT;
    };
  }

  private Workload workload() {
    ParseResult solve = parseSolveWords();
    Path file = solve.matchedPositionalValue(0, null);
    if (Stream.of(file, problem, matrices.isEmpty() ? null : matrices)
            .filter(Objects::nonNull)
            .count()
        != 1) {
      throw new BadInputException(
          "give either a MATRIX file or --problem FAMILY:ROWS, or --matrices");
    }
    if (file != null && scaling == Scaling.WEAK) {
      throw new BadInputException(
          "a file cannot grow with the ranks: a weak study needs --problem or --matrices");
    }
    List<Path> files = file == null ? matrices : List.of(file);
    for (Path each : files) {
      if (!Files.isRegularFile(each)) {
        throw new BadInputException(
            each + ": no such file, or not one that each run can read anew");
      }
    }
    // Left to itself, one rank would take all the cores that the later runs divide.
    List<String> options = new ArrayList<>(List.of("--threads", String.valueOf(placing.threads())));
    if (placing.gpu() && !solve.hasMatchedOption("--backend")) {
      options.addAll(List.of("--backend", "tornado"));
    }
    options.addAll(solveWords);
    return new Workload(
        scaling,
        String.valueOf(files.isEmpty() ? problem : files.getFirst().getFileName()),
        problem == null ? null : Problem.parse(problem),
        series(),
        options,
        solve.matchedOptionValue("--repeat", 1));
  }

  private Map<Integer, Path> series() {
    Map<Integer, Path> series = new HashMap<>();
    if (!matrices.isEmpty()
        && (scaling != Scaling.WEAK
            || Set.copyOf(ranks).size() != matrices.size()
            || ranks.size() != matrices.size())) {
      throw new BadInputException(
          "--matrices is for a weak study, with one file for each of --ranks");
    }
    for (int i = 0; i < matrices.size(); i++) {
      series.put(ranks.get(i), matrices.get(i).toAbsolutePath());
    }
    return series;
  }

  /** A mistyped option is found now, and not by each job after its wait in the queue. */
  private ParseResult parseSolveWords() {
    List<String> words = new ArrayList<>(List.of("solve"));
    words.addAll(solveWords);
    ParseResult solve =
        Usage.parser(List.of(new SolveCommand()), new RankOptions())
            .parseArgs(words.toArray(String[]::new))
            .subcommand();
    for (String option :
        List.of("--report", "--output", "--plot", "--problem", "--threads", "--help")) {
      if (solve.hasMatchedOption(option)) {
        throw new BadInputException(option + " cannot be passed on to the runs of a study");
      }
    }
    return solve;
  }
}
