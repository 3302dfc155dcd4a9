package rapnet.bridge;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.util.Locale;
import rapnet.krylov.StopReason;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.Session;
import rapnet.solve.SolveResult;

/** Tells the host how a solve ended. */
final class Results {
  // The layout of rapnet_result.
  private static final int REASON = 0;
  private static final int ITERATIONS = 4;
  private static final int RESIDUAL = 8;
  private static final int STALE = 16;
  private static final int FALLBACKS = 20;
  private static final int BYTES = 24;

  private Results() {}

  /** Carries the status and the message of a solve whose results have been written. */
  static final class NotConvergedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotConvergedException(SolveResult result) {
      super(
          String.format(
              Locale.ROOT,
              "not converged: %s after %d iterations, relative residual %.2e%s",
              result.reason().label(),
              result.iterations(),
              result.relativeResidual(),
              result.reason() == StopReason.INCONSISTENT
                  ? String.format(
                      Locale.ROOT, "; %.2e of b lies outside the range", result.inconsistency())
                  : ""));
    }
  }

  /** Fills an array of {@code rapnet_result}, unless it is NULL. */
  static void report(Session.Solved solved, long address) {
    SolveResult result = solved.result();
    for (int i = 0; address != 0 && i < result.columns().size(); i++) {
      ColumnOutcome column = result.columns().get(i);
      MemorySegment item = HostMemory.at(address + (long) i * BYTES, BYTES);
      item.set(JAVA_INT, REASON, codeOf(column.reason()));
      item.set(JAVA_INT, ITERATIONS, column.iterations());
      item.set(JAVA_DOUBLE, RESIDUAL, column.relativeResidual());
      item.set(JAVA_INT, STALE, solved.stale() ? 1 : 0);
      item.set(JAVA_INT, FALLBACKS, result.fallbacks().size());
    }
    if (!result.converged()) {
      throw new NotConvergedException(result);
    }
  }

  /** As in {@code rapnet_reason}. */
  private static int codeOf(StopReason reason) {
    return switch (reason) {
      case CONVERGED -> 0;
      case MAX_ITERATIONS -> 1;
      case TIME_LIMIT -> 2;
      case INTERRUPTED -> 3;
      case STAGNATED -> 4;
      case DIVERGED -> 5;
      case INDEFINITE -> 6;
      case NONSYMMETRIC -> 7;
      case INCONSISTENT -> 8;
    };
  }
}
