package rapnet;

import java.util.List;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.Session;

/**
 * The outcome of solving for one right-hand side. All but the solution is the same on every rank.
 * Nothing here is collective.
 */
public final class Result {
  private final double[] solution;
  private final StopReason reason;
  private final ColumnOutcome outcome;
  private final List<String> fallbacks;
  private final boolean stale;
  private final Method method;
  private final String backend;

  Result(Session.Solved solved, int column, String backend) {
    solution = solved.result().solutions()[column];
    outcome = solved.result().columns().get(column);
    fallbacks = solved.result().fallbacks();
    stale = solved.stale();
    reason = publicReason(outcome.reason());
    method = solved.result().setup().plan().method();
    this.backend = backend;
  }

  /** Callers rely on these few reasons, so a finer one joins the nearest. */
  static StopReason publicReason(rapnet.krylov.StopReason reason) {
    return switch (reason) {
      case INDEFINITE, NONSYMMETRIC -> StopReason.STAGNATED;
      case TIME_LIMIT, INTERRUPTED -> StopReason.MAX_ITERATIONS;
      default -> StopReason.valueOf(reason.name());
    };
  }

  /** A copy of this rank's part of the solution, or of the best iterate if it did not converge. */
  public double[] solution() {
    return solution.clone();
  }

  /** Whether the reason is {@link StopReason#CONVERGED}. */
  public boolean converged() {
    return reason == StopReason.CONVERGED;
  }

  /** Why the solve ended. */
  public StopReason reason() {
    return reason;
  }

  /**
   * The reason as the command line's report names it, which also tells {@code indefinite}, {@code
   * nonsymmetric} and {@code interrupted} apart.
   */
  public String reasonName() {
    return outcome.reason().label();
  }

  /** How often the preconditioner was applied. */
  public int iterations() {
    return outcome.iterations();
  }

  /** The 2-norm of the solution's recomputed residual, over that of the right-hand side. */
  public double relativeResidual() {
    return outcome.relativeResidual();
  }

  /**
   * The 2-norm of the right-hand side's part outside the matrix's range, over its own. No solution
   * has a smaller relative residual. It is zero if no such part is known.
   */
  public double inconsistency() {
    return outcome.inconsistency();
  }

  /**
   * Whether a kept or refreshed preconditioner failed, or needed over 1.5 times the iterations for
   * each digit that it needed when it was built. It is then time to refresh or rebuild it.
   */
  public boolean stale() {
    return stale;
  }

  /**
   * The method that the solve ended with, which is never {@link Method#AUTO}. For a saddle-point
   * system it is that of the first velocity block.
   */
  public Method method() {
    return method;
  }

  /** Where the solve ran: {@code cpu} or {@code tornado}. */
  public String backend() {
    return backend;
  }

  /** A sentence for each change of method or of back end. Their wording may change. */
  public List<String> fallbacks() {
    return fallbacks;
  }

  /** One line for a log. Its wording may change. */
  @Override
  public String toString() {
    return "%s after %d iterations, at a relative residual of %.1e"
        .formatted(outcome.reason().label(), iterations(), relativeResidual());
  }
}
