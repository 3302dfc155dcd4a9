package rapnet.solve;

import java.util.Arrays;
import java.util.OptionalDouble;
import rapnet.krylov.Progress;
import rapnet.krylov.StopReason;

/**
 * How the solve of one right-hand side ended. Residuals are relative to its norm.
 *
 * @param iterations applications of a preconditioner, fallbacks included
 * @param inconsistency the part of the right-hand side that is known to lie outside the range
 * @param history before the first iteration and after each, as the method estimated it
 * @param otherRows with penalty rows, the residual of the others over their own right-hand side
 * @param projected if the projected system was solved instead, its own relative residual
 * @param attainable if rounding ended the solve, about the residual that double precision allows
 */
public record ColumnOutcome(
    StopReason reason,
    int iterations,
    double relativeResidual,
    double inconsistency,
    double[] history,
    OptionalDouble otherRows,
    OptionalDouble projected,
    OptionalDouble attainable) {

  public ColumnOutcome(
      StopReason reason,
      int iterations,
      double relativeResidual,
      double inconsistency,
      double[] history) {
    this(
        reason,
        iterations,
        relativeResidual,
        inconsistency,
        history,
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }

  /** A finished column. {@code norm} and {@code nullPart} are in the units of its residuals. */
  public static ColumnOutcome of(
      StopReason reason, Progress progress, int column, double norm, double nullPart) {
    double unit = norm > 0 ? norm : 1;
    return new ColumnOutcome(
        reason,
        progress.iterations(column),
        progress.residual(column) / unit,
        nullPart / unit,
        Arrays.stream(progress.history(column)).map(residual -> residual / unit).toArray());
  }

  /** The residual of the system that was iterated on, which the history leads to. */
  double iteratedResidual() {
    return projected.isPresent() || otherRows.isPresent() ? history[iterations] : relativeResidual;
  }

  ColumnOutcome ended(StopReason why, double residual) {
    return new ColumnOutcome(
        why, iterations, residual, inconsistency, history, otherRows, projected, attainable);
  }

  ColumnOutcome withOtherRows(double residual) {
    return new ColumnOutcome(
        reason,
        iterations,
        relativeResidual,
        inconsistency,
        history,
        OptionalDouble.of(residual),
        projected,
        attainable);
  }

  /** For a right-hand side that had that share more, outside the range. */
  ColumnOutcome asProjection(double share) {
    return new ColumnOutcome(
        reason,
        iterations,
        relativeResidual,
        share,
        history,
        otherRows,
        OptionalDouble.of(relativeResidual),
        attainable);
  }

  ColumnOutcome limitedTo(OptionalDouble residual) {
    return new ColumnOutcome(
        reason,
        iterations,
        relativeResidual,
        inconsistency,
        history,
        otherRows,
        projected,
        residual);
  }
}
