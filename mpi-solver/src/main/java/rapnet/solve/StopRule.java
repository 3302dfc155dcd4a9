package rapnet.solve;

import static rapnet.config.Settings.ABSOLUTE_TOLERANCE;
import static rapnet.config.Settings.MAX_ITERATIONS;
import static rapnet.config.Settings.TIME_LIMIT;
import static rapnet.config.Settings.TOLERANCE;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import rapnet.config.Settings;
import rapnet.krylov.Interruption;
import rapnet.krylov.Monitor;
import rapnet.krylov.Progress;
import rapnet.krylov.StopReason;

/**
 * When a solve ends, and who hears of it. A column has converged once the 2-norm of {@code b - A x}
 * is at most {@code tolerance} times that of {@code b}, or at most {@code absoluteTolerance}.
 *
 * @param monitor hears residuals relative to the right-hand side, from one thread and in order
 * @param gauge hears the same from any thread, so that blocks of columns may still run side by side
 */
public record StopRule(
    double tolerance,
    double absoluteTolerance,
    int maxIterations,
    Interruption interruption,
    Optional<Monitor> monitor,
    Optional<Monitor> gauge) {
  public static StopRule of(double tolerance, int maxIterations) {
    return new StopRule(
        tolerance, 0, maxIterations, Interruption.NEVER, Optional.empty(), Optional.empty());
  }

  /** The clock for the time limit starts now. */
  public static StopRule of(Settings settings) {
    long start = System.nanoTime();
    double limit = settings.get(TIME_LIMIT);
    return new StopRule(
        settings.get(TOLERANCE),
        settings.get(ABSOLUTE_TOLERANCE),
        settings.get(MAX_ITERATIONS),
        () ->
            (System.nanoTime() - start) * 1e-9 >= limit
                ? Optional.of(StopReason.TIME_LIMIT)
                : Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  /** With one more way to end early, which takes precedence. */
  public StopRule interruptedBy(Interruption other) {
    Interruption either = () -> other.requested().or(interruption::requested);
    return new StopRule(tolerance, absoluteTolerance, maxIterations, either, monitor, gauge);
  }

  public StopRule interruptedWhen(BooleanSupplier wanted) {
    return interruptedBy(
        () -> wanted.getAsBoolean() ? Optional.of(StopReason.INTERRUPTED) : Optional.empty());
  }

  public StopRule limitedTo(int iterations) {
    return new StopRule(tolerance, absoluteTolerance, iterations, interruption, monitor, gauge);
  }

  /** With one more monitor. */
  public StopRule watchedBy(Monitor listener) {
    return heardBy(Optional.of(monitor.map(listener::and).orElse(listener)), gauge);
  }

  public StopRule gaugedBy(Monitor listener) {
    return heardBy(monitor, Optional.of(listener));
  }

  /** The monitor and the gauge as one, if there is either. */
  public Optional<Monitor> listener() {
    return Stream.concat(monitor.stream(), gauge.stream()).reduce(Monitor::and);
  }

  /** The residual norm to reach, for a right-hand side that has that norm once scaled by factor. */
  public double target(double norm, double factor) {
    return Math.max(tolerance * norm, absoluteTolerance * factor);
  }

  /** Lets the listeners hear of a solve whose right-hand sides have these norms. */
  void report(Progress progress, double[] norm) {
    listener()
        .ifPresent(
            all ->
                progress.reportTo(
                    (column, iteration, residual) ->
                        all.onIteration(column, iteration, residual / norm[column])));
  }

  /** For a block whose first column has that number among all. */
  StopRule fromColumn(int first) {
    return heardBy(monitor.map(all -> all.from(first)), gauge.map(all -> all.from(first)));
  }

  private StopRule heardBy(Optional<Monitor> newMonitor, Optional<Monitor> newGauge) {
    return new StopRule(
        tolerance, absoluteTolerance, maxIterations, interruption, newMonitor, newGauge);
  }
}
