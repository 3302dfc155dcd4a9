package rapnet.cli;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.eigen.EigenSession;
import rapnet.fault.BadInputException;
import rapnet.io.MatrixFile;
import rapnet.io.VectorFiles;
import rapnet.krylov.Monitor;
import rapnet.solve.SolveResult;
import rapnet.solve.SolverOptions;
import rapnet.solve.StopRule;

/** {@code rapnet eigs}. */
@Command(
    name = "eigs",
    description = "Finds the smallest eigenpairs of a symmetric matrix.",
    sortOptions = false,
    abbreviateSynopsis = true,
    modelTransformer = EigsCommand.Wording.class)
final class EigsCommand implements RankCommand {
  // Known zero modes are not iterated on, so these are not numbered as the pairs are.
  private static final String PAIR = "iterated pair";

  @Mixin private final MatrixInput input = new MatrixInput();

  @Option(names = "-k", required = true, paramLabel = "N", description = "How many eigenpairs.")
  private int count;

  @Option(
      names = {"--normalised", "--normalized"},
      description = "Those of D^-1/2 A D^-1/2, where D is the diagonal.")
  private boolean normalised;

  @Option(names = "--skip-zero-modes", description = "Leave out the eigenvalues that are zero.")
  private boolean skipsZeros;

  @Option(names = "--guess", paramLabel = "FILE", description = "Start from its columns.")
  private @Nullable Path guess;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the eigenvectors as columns: .mtx, .mtx.gz, .npy, .csv or .petsc.")
  private @Nullable Path output;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the eigenvalues, their residuals and the outcome as JSON.")
  private @Nullable Path report;

  @Mixin private final WatchOptions watch = new WatchOptions();
  @Mixin private final StopOptions stop = new StopOptions();
  @Mixin private final MethodOptions method = new MethodOptions();
  @Mixin private final PartitionOptions partition = new PartitionOptions();

  @Option(names = "--backend", paramLabel = "NAME", description = "auto or cpu: it needs no GPU.")
  private String backend = "auto";

  @Option(names = "--repeat", paramLabel = "N", description = "Run N times; report the last.")
  private int repeat = 1;

  /** Fits the options that it shares with {@code solve} to eigenpairs. */
  static final class Wording implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      describe(command, "--tol", "On the 2-norm of Ax - vx over the largest |v| (default: 1e-8).");
      describe(command, "--atol", "On the 2-norm of Ax - vx itself, for a unit x.");
      Stream.of("--krylov", "--restart", "--project")
          .map(command::findOption)
          .forEach(command::remove);
      return command;
    }

    private static void describe(CommandSpec command, String name, String description) {
      OptionSpec option = command.findOption(name);
      command.remove(option).addOption(option.toBuilder().description(description).build());
    }
  }

  @Override
  public int run(Job job) {
    try (Termination termination = new Termination()) {
      return termination.endWith(find(job, termination));
    }
  }

  private int find(Job job, Termination termination) {
    StopRule rule = stop.toRule(termination::requested);
    SolverOptions options = method.toSolverOptions(job.comm()).family(input.family());
    check(job.comm());
    EigenSession.warmUp();
    job.status().begin("loading");
    MatrixFile loaded = input.load(job, false);
    DistributedMatrix matrix = loaded.matrix();
    double[][] guesses = guess == null ? new double[0][] : VectorFiles.read(loaded, guess);
    options.partitioner(partition.toPartitioner(matrix.rows()));
    termination.arm();

    Function<StopRule, EigsRun> once = watched -> search(job, matrix, options, guesses, watched);
    for (int round = 1;
        round < repeat && !job.comm().any(rule.interruption().requested().isPresent());
        round++) {
      EigsRun _ = once.apply(rule);
    }
    Histories histories = new Histories();
    EigsRun run =
        watch.monitoring(
            job, watch.plotFile() == null ? rule : rule.watchedBy(histories), PAIR, count, once);
    job.status().end();
    run.print(job, input.name() + (normalised ? ", normalised" : ""));
    SolveResult result = run.found().result();
    if (output != null) {
      VectorFiles.write(output, loaded, result.solutions());
    }
    if (report != null) {
      JsonObject json = run.toJson(job, MatrixFacts.of(matrix));
      json.addProperty("normalised", normalised);
      json.add("notes", ReportFile.texts(loaded.notes()));
      ReportFile.write(job.comm(), report, json);
    }
    watch.writePlot(
        job.comm(),
        () ->
            ConvergencePlot.svg(
                input.name(), "lobpcg", result, PAIR, histories.all(), rule.tolerance()));
    return result.converged() ? ExitStatus.SUCCESS : ExitStatus.NOT_CONVERGED;
  }

  private EigsRun search(
      Job job, DistributedMatrix matrix, SolverOptions options, double[][] guesses, StopRule rule) {
    Status status = job.status();
    StopRule gauged =
        status.isOn()
            ? rule.watchedBy(
                new Gauge(status, rule, count).and(rule.monitor().orElse(Monitor.DEAF)))
            : rule;
    status.begin("setting up");
    return EigsRun.of(
        job.comm(),
        () -> new EigenSession(job.workers(), matrix, normalised, options),
        session -> {
          status.begin("searching");
          return session.smallest(count, skipsZeros, guesses, gauged);
        });
  }

  /** Before the work, so that a slip does not waste it. A guess may be overwritten. */
  private void check(Communicator comm) {
    if (count < 1 || repeat < 1) {
      throw new BadInputException(
          (count < 1 ? "-k" : "--repeat")
              + " must be at least 1, not "
              + (count < 1 ? count : repeat));
    }
    if (!List.of("auto", "cpu").contains(backend.toLowerCase(Locale.ROOT))) {
      throw new BadInputException(
          "eigs runs on the CPU: --backend must be auto or cpu, not " + backend);
    }
    Overwrites.refuse(comm, output, input.file(), method.modelFile(), partition.file(), report);
    Overwrites.refuse(comm, report, input.file(), method.modelFile(), partition.file(), guess);
    Optional.ofNullable(output).ifPresent(file -> VectorFiles.checkWritable(comm, file));
    Optional.ofNullable(report).ifPresent(file -> ReportFile.checkWritable(comm, file));
    Overwrites.refuse(
        comm,
        watch.plotFile(),
        input.file(),
        method.modelFile(),
        partition.file(),
        guess,
        output,
        report);
    watch.checkPlot(comm);
    partition.check(comm);
  }
}
