package rapnet;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rapnet.amg.CycleShape;
import rapnet.backend.Precision;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.krylov.Interruption;
import rapnet.model.Model;
import rapnet.model.Models;
import rapnet.solve.SolverOptions;
import rapnet.solve.StopRule;
import rapnet.solve.WarmUp;
import rapnet.threads.Workers;

/**
 * Immutable settings of a solver. Each {@code with} method returns a changed copy, and throws
 * {@link InvalidInputException} for a value out of range. Nothing here is collective, but all ranks
 * must set up with the same options, apart from the threads, the listener and the path of a model's
 * file.
 */
public final class Options {
  private static final int MOST_THREADS = 4096;

  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /** The defaults that each method below names. */
  public static Options defaults() {
    return new Options(new Values());
  }

  /** How each hierarchy is built. The default is {@link Method#AUTO}. */
  public Options withMethod(Method method) {
    return with(next -> next.method = Objects.requireNonNull(method));
  }

  /** A shipped model's name, or a trained model's file, for {@link Method#RAPNET}. */
  public Options withModel(String nameOrFile) {
    return with(next -> next.model = Objects.requireNonNull(nameOrFile));
  }

  /** At most this many levels, the finest included. The default is the method's choice. */
  public Options withLevels(int levels) {
    return with(next -> next.levels = levels);
  }

  /** Sweeps before and after each coarse correction. The default is the method's choice. */
  public Options withSweeps(int sweeps) {
    return with(next -> next.sweeps = sweeps);
  }

  /** The outer iteration. The default is {@link Krylov#AUTO}. */
  public Options withKrylov(Krylov krylov) {
    return with(
        next ->
            next.krylov =
                krylov == Krylov.AUTO ? null : rapnet.krylov.Krylov.valueOf(krylov.name()));
  }

  /**
   * In place of {@link #withKrylov}: conjugate gradients, even if the matrix is not quite
   * symmetric.
   */
  public Options withCg() {
    return with(next -> next.krylov = rapnet.krylov.Krylov.CG);
  }

  /** In place of {@link #withKrylov}: BiCGStab, which needs less memory than GMRES. */
  public Options withBiCgStab() {
    return with(next -> next.krylov = rapnet.krylov.Krylov.BICGSTAB);
  }

  /** The iterations after which GMRES restarts. The default is 30. */
  public Options withRestart(int restart) {
    return with(next -> next.restart = restart);
  }

  /** On the residual's 2-norm over the right-hand side's, below 1. The default is 1e-8. */
  public Options withTolerance(double tolerance) {
    return with(next -> next.tolerance = tolerance);
  }

  /** The most iterations of one solve. The default is 1000. */
  public Options withMaxIterations(int maxIterations) {
    return with(next -> next.maxIterations = maxIterations);
  }

  /** On the residual's 2-norm itself; meeting either tolerance is enough. The default is 0. */
  public Options withAbsoluteTolerance(double tolerance) {
    return with(next -> next.absoluteTolerance = tolerance);
  }

  /** The shape of the cycle. The default is {@link Cycle#AUTO}. */
  public Options withCycle(Cycle cycle) {
    return with(next -> next.cycle = Objects.requireNonNull(cycle));
  }

  /** Whether a {@link LinearSolver} moves to a safer method when one fails. The default is true. */
  public Options withFallback(boolean fallback) {
    return with(next -> next.fallback = fallback);
  }

  /**
   * Whether a {@link LinearSolver} solves for the part of a right-hand side that lies in the
   * matrix's range, if the whole does not. That gives the least residual. The result then has the
   * reason {@link StopReason#INCONSISTENT} if that part met the tolerance, and is never converged.
   * The default is false.
   */
  public Options withProjection(boolean projection) {
    return with(next -> next.projection = projection);
  }

  /**
   * About how many right-hand sides one set-up will serve. With it, {@link Method#AUTO} may try the
   * diagonal or a small factor where a hierarchy would not pay. By default it builds a hierarchy.
   */
  public Options withExpectedSolves(int solves) {
    return with(next -> next.expectedSolves = solves);
  }

  /**
   * Whether {@link LinearSolver#precondition} may run in single precision, which is quicker. It is
   * then linear only to about 1e-7, so the method around it must be flexible. The default is false.
   */
  public Options withSinglePrecisionPreconditioner(boolean single) {
    return with(next -> next.single = single);
  }

  /** Who hears of each iteration on this rank. Other ranks may have another listener, or none. */
  public Options withListener(IterationListener listener) {
    return with(next -> next.listener = Objects.requireNonNull(listener));
  }

  /** Threads on this rank. The default is every processor for a lone rank, and otherwise one. */
  public Options withThreads(int threads) {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new InvalidInputException(
          "the number of threads must be from 1 to " + MOST_THREADS + ", not " + threads, null);
    }
    return with(next -> next.threads = threads);
  }

  /** Collective. Starts this rank's threads for a set-up, and ends them if that fails. */
  <T> T start(Ranks ranks, BiFunction<Workers, SolverOptions, T> setUp) {
    Communicator comm = ranks.comm();
    Workers workers = new Workers(threads(comm));
    try {
      return RapnetException.translating(
          () -> {
            Together.run(comm, Options::requireVectorModule);
            SolverOptions resolved = resolve(comm);
            WarmUp.start(1);
            return setUp.apply(workers, resolved);
          });
    } catch (RuntimeException | Error failure) {
      workers.close();
      throw failure;
    }
  }

  /** Collective. Runs a solve by this stopping rule, under the listener. */
  <T> T watch(Function<StopRule, T> solve) {
    IterationListener listener = values.listener;
    return RapnetException.translating(
        () ->
            listener == null
                ? solve.apply(stopRule())
                : new Watch(listener).run(stopRule(), solve));
  }

  /** Collective. Checks that the ranks agree, and loads the model. */
  private SolverOptions resolve(Communicator comm) {
    String named = values.model;
    String shared =
        Arrays.asList(
                values.method,
                named == null,
                values.levels,
                values.sweeps,
                values.krylov,
                values.restart,
                values.tolerance,
                values.maxIterations,
                values.absoluteTolerance,
                values.cycle,
                values.fallback,
                values.projection,
                values.expectedSolves,
                values.single)
            .toString();
    Agreement.require(comm, shared.hashCode(), "the options");
    if (named == null) {
      return cycle();
    }
    Model model = Together.get(comm, () -> Models.load(named));
    Agreement.require(comm, (model.cycle() + model.command()).hashCode(), "the model");
    return cycle().model(model);
  }

  rapnet.krylov.Krylov krylovOfSaddle() {
    if (values.krylov == rapnet.krylov.Krylov.CG) {
      throw new BadInputException("a saddle-point system is indefinite, so CG cannot solve it");
    }
    return Objects.requireNonNullElse(values.krylov, rapnet.krylov.Krylov.GMRES);
  }

  int restart() {
    return values.restart;
  }

  Precision preconditionerPrecision() {
    return values.single ? Precision.SINGLE : Precision.DOUBLE;
  }

  /** Adds what only a {@link LinearSolver} takes; the blocks of a system are never solved alone. */
  SolverOptions forWholeSystem(SolverOptions cycle) {
    cycle.fallback(values.fallback).project(values.projection).krylov(values.krylov);
    return values.expectedSolves == null ? cycle : cycle.rightSides(values.expectedSolves);
  }

  private StopRule stopRule() {
    return new StopRule(
        values.tolerance, values.absoluteTolerance, values.maxIterations, Interruption.NEVER);
  }

  private int threads(Communicator comm) {
    return Objects.requireNonNullElse(
        values.threads, comm.size() == 1 ? Runtime.getRuntime().availableProcessors() : 1);
  }

  private SolverOptions cycle() {
    return new SolverOptions()
        .method(
            values.method == Method.AUTO ? null : rapnet.solve.Method.valueOf(values.method.name()))
        .levels(values.levels)
        .sweeps(values.sweeps)
        .cycle(values.cycle == Cycle.AUTO ? null : CycleShape.valueOf(values.cycle.name()))
        .restart(values.restart);
  }

  private static void requireVectorModule() {
    try {
      Class.forName("jdk.incubator.vector.FloatVector");
    } catch (ClassNotFoundException missing) {
      throw new EnvironmentException("start java with --add-modules jdk.incubator.vector", missing);
    }
  }

  private Options with(Consumer<Values> change) {
    Values next = values.copy();
    change.accept(next);
    Options changed = new Options(next);
    // The internal options hold the ranges, and refuse what lies outside them.
    RapnetException.translating(() -> changed.forWholeSystem(changed.cycle()));
    RapnetException.translating(changed::stopRule);
    return changed;
  }

  /** Changed only before an {@link Options} holds it. */
  private static final class Values {
    private Method method = Method.AUTO;
    private @Nullable String model;
    private @Nullable Integer levels;
    private @Nullable Integer sweeps;
    private rapnet.krylov.@Nullable Krylov krylov;
    private int restart = SolverOptions.DEFAULT_RESTART;
    private double tolerance = 1e-8;
    private int maxIterations = 1000;
    private double absoluteTolerance;
    private Cycle cycle = Cycle.AUTO;
    private boolean fallback = true;
    private boolean projection;
    private @Nullable Integer expectedSolves;
    private boolean single;
    private @Nullable IterationListener listener;
    private @Nullable Integer threads;

    Values copy() {
      Values copy = new Values();
      copy.method = method;
      copy.model = model;
      copy.levels = levels;
      copy.sweeps = sweeps;
      copy.krylov = krylov;
      copy.restart = restart;
      copy.tolerance = tolerance;
      copy.maxIterations = maxIterations;
      copy.absoluteTolerance = absoluteTolerance;
      copy.cycle = cycle;
      copy.fallback = fallback;
      copy.projection = projection;
      copy.expectedSolves = expectedSolves;
      copy.single = single;
      copy.listener = listener;
      copy.threads = threads;
      return copy;
    }
  }
}
