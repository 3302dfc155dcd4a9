package rapnet;

import static rapnet.config.Settings.ABSOLUTE_TOLERANCE;
import static rapnet.config.Settings.CYCLE;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.MAX_ITERATIONS;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;
import static rapnet.config.Settings.PRECISION;
import static rapnet.config.Settings.PROJECT;
import static rapnet.config.Settings.RESTART;
import static rapnet.config.Settings.SWEEPS;
import static rapnet.config.Settings.THREADS;
import static rapnet.config.Settings.TOLERANCE;

import java.util.Objects;
import java.util.Optional;
import rapnet.backend.Precision;
import rapnet.config.ModelChoice;
import rapnet.config.Setting;
import rapnet.config.Settings;

/**
 * Immutable settings of a solver. Each {@code with} method returns a changed copy, and throws
 * {@link InvalidInputException} for a value out of range. Nothing here is collective, but all ranks
 * must set up with the same options, apart from the threads, the listener and the path of a model's
 * file.
 */
public final class Options {
  private final Settings settings;
  private final Optional<IterationListener> listener;

  private Options(Settings settings, Optional<IterationListener> listener) {
    this.settings = settings;
    this.listener = listener;
  }

  /** The defaults that each method below names. */
  public static Options defaults() {
    return new Options(Settings.DEFAULTS, Optional.empty());
  }

  /**
   * Any setting, as the command line writes it but without the dashes: {@code with("backend",
   * "tornado")} or {@code with("coarse", "jacobi:4")}.
   */
  public Options with(String name, String value) {
    return new Options(
        RapnetException.translating(() -> settings.withText(Settings.named(name), value)),
        listener);
  }

  /** How each hierarchy is built. The default is {@link Method#AUTO}. */
  public Options withMethod(Method method) {
    return with(METHOD, method);
  }

  /**
   * A shipped model's name or a trained model's file, for {@link Method#RAPNET}; or "none" for the
   * default hierarchy without a network.
   */
  public Options withModel(String nameOrFile) {
    return with(MODEL, ModelChoice.named(Objects.requireNonNull(nameOrFile)));
  }

  /** At most this many levels, the finest included. The default is the method's choice. */
  public Options withLevels(int levels) {
    return with(LEVELS, levels);
  }

  /** Sweeps before and after each coarse correction. The default is the method's choice. */
  public Options withSweeps(int sweeps) {
    return with(SWEEPS, sweeps);
  }

  /** The outer iteration. The default is {@link Krylov#AUTO}. */
  public Options withKrylov(Krylov krylov) {
    return with(KRYLOV, krylov);
  }

  /** The same as {@code withKrylov(Krylov.CG)}. */
  public Options withCg() {
    return with(KRYLOV, Krylov.CG);
  }

  /** The same as {@code withKrylov(Krylov.BICGSTAB)}. */
  public Options withBiCgStab() {
    return with(KRYLOV, Krylov.BICGSTAB);
  }

  /** The iterations after which GMRES restarts. The default is 30. */
  public Options withRestart(int restart) {
    return with(RESTART, restart);
  }

  /** On the residual's 2-norm over the right-hand side's, below 1. The default is 1e-8. */
  public Options withTolerance(double tolerance) {
    return with(TOLERANCE, tolerance);
  }

  /** The most iterations of one solve. The default is 1000. */
  public Options withMaxIterations(int maxIterations) {
    return with(MAX_ITERATIONS, maxIterations);
  }

  /** On the residual's 2-norm itself; meeting either tolerance is enough. The default is 0. */
  public Options withAbsoluteTolerance(double tolerance) {
    return with(ABSOLUTE_TOLERANCE, tolerance);
  }

  /** The shape of the cycle. The default is {@link Cycle#AUTO}. */
  public Options withCycle(Cycle cycle) {
    return with(CYCLE, cycle);
  }

  /** Whether a {@link LinearSolver} moves to a safer method when one fails. The default is true. */
  public Options withFallback(boolean fallback) {
    return with(FALLBACK, fallback);
  }

  /**
   * Whether a {@link LinearSolver} solves for the part of a right-hand side that lies in the
   * matrix's range, if the whole does not. That gives the least residual. The result then has the
   * reason {@link StopReason#INCONSISTENT} if that part met the tolerance, and is never converged.
   * The default is false.
   */
  public Options withProjection(boolean projection) {
    return with(PROJECT, projection);
  }

  /**
   * About how many right-hand sides one set-up will serve. With it, {@link Method#AUTO} may try the
   * diagonal or a small factor where a hierarchy would not pay, and for few it sets up quickly. By
   * default it expects many, and builds a hierarchy with the network.
   */
  public Options withExpectedSolves(int solves) {
    return with(EXPECTED_SOLVES, solves);
  }

  /**
   * Whether {@link LinearSolver#precondition} may run in single precision, which is quicker. It is
   * then linear only to about 1e-7, so the method around it must be flexible. The default is false.
   */
  public Options withSinglePrecisionPreconditioner(boolean single) {
    return with(PRECISION, single ? Precision.SINGLE : Precision.DOUBLE);
  }

  /** Who hears of each iteration on this rank. Other ranks may have another listener, or none. */
  public Options withListener(IterationListener listener) {
    return new Options(settings, Optional.of(listener));
  }

  /** Threads on this rank. The default is every processor for a lone rank, and otherwise one. */
  public Options withThreads(int threads) {
    return with(THREADS, threads);
  }

  Settings settings() {
    return settings;
  }

  Optional<IterationListener> listener() {
    return listener;
  }

  private <T> Options with(Setting<T> setting, T value) {
    return new Options(RapnetException.translating(() -> settings.with(setting, value)), listener);
  }
}
