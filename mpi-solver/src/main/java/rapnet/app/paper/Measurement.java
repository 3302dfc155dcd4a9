package rapnet.app.paper;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import rapnet.krylov.StopReason;
import rapnet.solve.ColumnOutcome;

/** The results of one method on one system. Stored as JSON, under these names. */
record Measurement(
    long rows, long nonzeros, double complexity, double setupSeconds, Map<Protocol, Run> runs) {
  /**
   * One solve.
   *
   * @param factor the factor on the coarse correction
   * @param history relative residuals, as far as they are finite
   */
  record Run(boolean converged, int iterations, double factor, float[] history) {
    static Run of(ColumnOutcome outcome, double factor) {
      double[] finite =
          Arrays.stream(outcome.history())
              .takeWhile(residual -> residual < Float.MAX_VALUE)
              .toArray();
      float[] history = new float[finite.length];
      for (int i = 0; i < history.length; i++) {
        history[i] = (float) finite[i];
      }
      return new Run(
          outcome.reason() == StopReason.CONVERGED, outcome.iterations(), factor, history);
    }

    /** As in the paper, a failure counts as the iteration limit. */
    int cost() {
      return converged ? iterations : Protocol.MOST_ITERATIONS;
    }
  }

  /** For studies that count iterations only. */
  static Measurement ofRuns(Map<Protocol, Run> runs) {
    return new Measurement(0, 0, 0, 0, runs);
  }

  Run run(Protocol protocol) {
    return Objects.requireNonNull(runs.get(protocol), protocol::name);
  }
}
