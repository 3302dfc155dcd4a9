package rapnet.solve;

import java.util.Optional;
import rapnet.fault.BadInputException;
import rapnet.krylov.Interruption;
import rapnet.krylov.Monitor;
import rapnet.krylov.Progress;

/**
 * When a solve ends. A column has converged once the 2-norm of {@code b - A x} is at most {@code
 * tolerance} times that of {@code b}, or at most {@code absoluteTolerance}.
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
  public StopRule {
    if (!(tolerance >= 0 && tolerance < 1)) {
      throw new BadInputException("the tolerance must be at least 0 and below 1, not " + tolerance);
    }
    if (!(absoluteTolerance >= 0 && Double.isFinite(absoluteTolerance))) {
      throw new BadInputException(
          "the absolute tolerance must be finite and at least 0, not " + absoluteTolerance);
    }
    if (maxIterations < 0) {
      throw new BadInputException("the iteration limit must be at least 0, not " + maxIterations);
    }
  }

  public StopRule(
      double tolerance, double absoluteTolerance, int maxIterations, Interruption interruption) {
    this(tolerance, absoluteTolerance, maxIterations, interruption, Optional.empty());
  }

  public StopRule(
      double tolerance,
      double absoluteTolerance,
      int maxIterations,
      Interruption interruption,
      Optional<Monitor> monitor) {
    this(tolerance, absoluteTolerance, maxIterations, interruption, monitor, Optional.empty());
  }

  public StopRule watchedBy(Monitor listener) {
    return heardBy(Optional.of(listener), gauge);
  }

  public StopRule gaugedBy(Monitor listener) {
    return heardBy(monitor, Optional.of(listener));
  }

  /** Lets the monitor hear of a solve whose right-hand sides have these norms. */
  public void report(Progress progress, double[] norm) {
    if (monitor.isEmpty() && gauge.isEmpty()) {
      return;
    }
    Monitor listener = monitor.orElse(Monitor.DEAF).and(gauge.orElse(Monitor.DEAF));
    progress.reportTo(
        (column, iteration, residual) ->
            listener.onIteration(column, iteration, residual / norm[column]));
  }

  /** For a block whose first column has that number among all. */
  StopRule fromColumn(int first) {
    return heardBy(monitor.map(all -> all.from(first)), gauge.map(all -> all.from(first)));
  }

  private StopRule heardBy(Optional<Monitor> newMonitor, Optional<Monitor> newGauge) {
    return new StopRule(
        tolerance, absoluteTolerance, maxIterations, interruption, newMonitor, newGauge);
  }

  public static StopRule of(double tolerance, int maxIterations) {
    return new StopRule(tolerance, 0, maxIterations, Interruption.NEVER);
  }

  /** The residual norm to reach, for a right-hand side that has that norm once scaled by factor. */
  public double target(double norm, double factor) {
    return Math.max(tolerance * norm, absoluteTolerance * factor);
  }
}
