package rapnet.bench.peers;

import java.util.List;
import java.util.function.ToDoubleFunction;
import rapnet.fault.BadInputException;

/**
 * One solver's result on one system.
 *
 * @param outcome {@link #CONVERGED}, or why not
 * @param iterations the largest over the right-hand sides, as is the residual
 * @param seconds set-up and solves together
 */
record Timing(
    String method,
    String outcome,
    int iterations,
    double residual,
    double setupSeconds,
    double seconds,
    int runs) {
  static final String CONVERGED = "converged";
  static final double TOLERANCE = 1e-8;

  static Timing failed(String method, String outcome) {
    return new Timing(method, outcome, 0, 0, 0, 0, 0);
  }

  static Timing refused(BadInputException refusal) {
    return failed("-", "refused: " + refusal.getMessage());
  }

  /** The last run, with the median times of all; of two in the middle, the lower. */
  static Timing median(List<Timing> runs) {
    Timing last = runs.getLast();
    return new Timing(
        last.method,
        last.outcome,
        last.iterations,
        last.residual,
        median(runs, Timing::setupSeconds),
        median(runs, Timing::seconds),
        runs.size());
  }

  private static double median(List<Timing> runs, ToDoubleFunction<Timing> time) {
    return runs.stream().mapToDouble(time).sorted().toArray()[(runs.size() - 1) / 2];
  }

  boolean converged() {
    return outcome.equals(CONVERGED);
  }

  double solveSeconds() {
    return seconds - setupSeconds;
  }

  /** From a run with one right-hand side. */
  double predictedForMany() {
    return setupSeconds + SystemFiles.MANY * solveSeconds();
  }
}
