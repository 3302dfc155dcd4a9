package rapnet.cli;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rapnet.backend.device.DeviceFullException;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.io.MatrixFile;
import rapnet.io.VectorFiles;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.profile.ProfileLine;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.InputChecks;
import rapnet.solve.SolverOptions;
import rapnet.solve.StopRule;
import rapnet.solve.WarmUp;
import rapnet.solve.Warnings;

/** {@code rapnet solve}. */
@Command(
    name = "solve",
    description = "Solves A x = b.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SolveCommand implements RankCommand {

  @Mixin private final MatrixInput input = new MatrixInput();

  @Mixin private final RightSideOption rightSide = new RightSideOption();

  @Option(names = "--guess", paramLabel = "FILE", description = "Start from this, not from zero.")
  private @Nullable Path guess;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the solution: .mtx, .mtx.gz, .npy, .csv or .petsc (PETSc binary).")
  private @Nullable Path output;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the outcome as JSON.")
  private @Nullable Path report;

  @Mixin private final WatchOptions watch = new WatchOptions();
  @Mixin private final StopOptions stop = new StopOptions();
  @Mixin private final MethodOptions method = new MethodOptions();
  @Mixin private final NearNullOptions nearNull = new NearNullOptions();

  @Mixin private final BackendOptions backends = new BackendOptions();
  @Mixin private final PartitionOptions partition = new PartitionOptions();

  @Option(names = "--profile", description = "Show time and messages by phase and level.")
  private boolean profiled;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Set up and solve N times from scratch; report the last.")
  private int repeat = 1;

  @Spec private @Nullable CommandSpec spec;

  @Override
  public int run(Job job) {
    try (Termination termination = new Termination()) {
      return termination.endWith(solve(profiled ? job.profiled() : job, termination));
    }
  }

  private int solve(Job job, Termination termination) {
    if (repeat < 1) {
      throw new BadInputException("--repeat must be at least 1, not " + repeat);
    }
    StopRule rule = stop.toRule(termination::requested);
    SolverOptions options = method.toSolverOptions(job.comm()).family(input.family());
    int expectedColumns = rightSide.expectedColumns();
    checkOutputs(job.comm());
    partition.check(job.comm());
    ChosenBackend chosen = backends.choose(job);
    if (chosen.device().isEmpty()) {
      WarmUp.start(expectedColumns);
    }
    Profile profile = Profile.of(job.comm());
    int outer = profile.enter(Phase.INPUT, 0);
    job.status().begin("loading");
    MatrixFile loaded = input.load(job, !rightSide.isGiven());
    DistributedMatrix matrix = loaded.matrix();
    InputChecks.requireSquare(matrix);
    List<String> warnings = Warnings.of(matrix);
    warnings.forEach(warning -> job.say("warning   %s", warning));
    double[][] b = rightSide.load(job, loaded, input.seed());
    double[][] start = readGuess(loaded, b.length);

    nearNull.readInto(options, matrix.rows());
    options.rightSides(b.length).partitioner(partition.toPartitioner(matrix.rows()));
    profile.leave(outer);
    termination.arm();
    Attempt attempt = new Attempt(job, matrix, options, b, start, rule);
    SolveRun run;
    try {
      run = attempt.lastOf(repeat, chosen.backend(), watch);
    } catch (DeviceFullException full) {
      chosen = backends.afterFailure(job, full);
      run = attempt.lastOf(repeat, chosen.backend(), watch);
    }
    new SolveSummary(job, run).print(input.name(), chosen);
    List<String> advice =
        NextSteps.after(run, rule, Objects.requireNonNull(spec).commandLine().getParseResult());
    advice.forEach(step -> job.say("advice    %s", step));
    write(job, chosen, loaded, run, warnings, advice);
    plot(job, run, rule);
    return run.result().converged() ? ExitStatus.SUCCESS : ExitStatus.NOT_CONVERGED;
  }

  private void write(
      Job job,
      ChosenBackend chosen,
      MatrixFile loaded,
      SolveRun run,
      List<String> warnings,
      List<String> advice) {
    if (output != null) {
      Profile profile = Profile.of(job.comm());
      int outer = profile.enter(Phase.OUTPUT, 0);
      VectorFiles.write(output, loaded, run.result().solutions());
      profile.leave(outer);
    }
    Optional<ProfileView> view =
        profiled ? Optional.of(new ProfileView(ProfileLine.gather(job.comm()))) : Optional.empty();
    view.ifPresent(table -> table.print(job.out()));
    if (report != null) {
      JsonObject json = SolveReport.of(job, chosen, MatrixFacts.of(loaded.matrix()), run);
      json.add("notes", ReportFile.texts(loaded.notes()));
      json.add("warnings", ReportFile.texts(warnings));
      json.add("advice", ReportFile.texts(advice));
      view.ifPresent(table -> json.add("profile", table.toJson()));
      ReportFile.write(job.comm(), report, json);
    }
  }

  private void plot(Job job, SolveRun run, StopRule rule) {
    watch.writePlot(
        job.comm(),
        () ->
            ConvergencePlot.svg(
                input.name(),
                run.plan().describe(),
                run.result(),
                Attempt.COLUMN,
                run.result().columns().stream().map(ColumnOutcome::history).toList(),
                rule.tolerance()));
  }

  /** Before the work, so that a mistyped name does not waste it. A guess may be overwritten. */
  private void checkOutputs(Communicator comm) {
    Path rightSideFile = rightSide.file();
    Overwrites.refuse(
        comm,
        output,
        input.file(),
        rightSideFile,
        method.modelFile(),
        report,
        partition.file(),
        nearNull.file());
    Overwrites.refuse(
        comm,
        report,
        input.file(),
        rightSideFile,
        method.modelFile(),
        guess,
        partition.file(),
        nearNull.file());
    Overwrites.refuse(
        comm,
        watch.plotFile(),
        input.file(),
        rightSideFile,
        method.modelFile(),
        guess,
        partition.file(),
        nearNull.file(),
        output,
        report);
    watch.checkPlot(comm);
    if (output != null) {
      VectorFiles.checkWritable(comm, output);
    }
    if (report != null) {
      ReportFile.checkWritable(comm, report);
    }
  }

  private double @Nullable [][] readGuess(MatrixFile loaded, int columns) {
    if (guess == null) {
      return null;
    }
    double[][] start = VectorFiles.read(loaded, guess);
    if (start.length != columns) {
      throw new BadInputException(
          "%s: it has %d columns, and the right-hand side %d"
              .formatted(guess, start.length, columns));
    }
    return start;
  }
}
