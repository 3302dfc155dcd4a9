package rapnet.solve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rapnet.analysis.InputChecks;
import rapnet.analysis.Level;
import rapnet.threads.Workers;

/**
 * A block of right-hand sides to solve for, by column and owned row in the internal order.
 *
 * @param targets the residual norms to reach, in place of those that the stopping rule gives
 */
record Columns(double[][] rightSides, double @Nullable [][] guesses, double @Nullable [] targets) {

  /** Where a solve of them ended. */
  record Solved(double[][] solutions, List<ColumnOutcome> outcomes) {}

  /** Collective. Refuses NaN and infinity, naming the user's row. */
  void requireFinite(Workers workers, Level level) {
    double[] _ = InputChecks.requireFinite(workers, level, rightSides, "the right-hand side");
    if (guesses != null) {
      double[] _ = InputChecks.requireFinite(workers, level, guesses, "the guess");
    }
  }

  /** The residual norm to reach, in units in which that column's own norm is as given. */
  double target(int column, StopRule rule, double norm, double factor) {
    return targets == null ? rule.target(norm, factor) : targets[column] * factor;
  }
}
