package rapnet.krylov;

/**
 * Decides when a column abandons a slow method for the fallback that follows it.
 *
 * @param fewest the iterations before the convergence rate is first checked
 * @param trusted the iterations after which the recent rate is taken at its word
 * @param more the most further iterations that the rate may predict
 * @param most the limit on the method's iterations, whatever the rate
 */
public record IterationBudget(int fewest, int trusted, int more, int most) {
  private static final int STEPS_BETWEEN_CHECKS = 8;
  private static final int STEPS_TO_TRUST = 120;
  // A Krylov method often speeds up, so only a rate far too slow for the limit counts as failure.
  private static final double TIMES_THOSE_LEFT = 3;

  public static final IterationBudget UNLIMITED = fixed(Integer.MAX_VALUE);

  /** For a method that may be CG, which can plateau for dozens of steps. */
  public IterationBudget(int fewest, int more, int most) {
    this(fewest, STEPS_TO_TRUST, more, most);
  }

  /** That many iterations, whatever the rate. */
  public static IterationBudget fixed(int iterations) {
    return new IterationBudget(iterations, iterations, iterations);
  }

  /** After {@code fewest} iterations, gives up if the rate is far too slow for the limit. */
  public static IterationBudget withinTheLimit(int fewest) {
    return new IterationBudget(fewest, Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  public IterationBudget atMost(int iterations) {
    return new IterationBudget(
        fewest, trusted, Math.min(more, iterations), Math.min(most, iterations));
  }

  boolean isExhaustedBy(Column column, int limit) {
    int steps = column.stepsOfMethod();
    return steps >= most
        || (steps >= fewest
            && steps % STEPS_BETWEEN_CHECKS == 0
            && isTooSlow(column, steps, limit));
  }

  /** The test is more lenient in the early steps. */
  private boolean isTooSlow(Column column, int steps, int limit) {
    double allowed = Math.min(more, TIMES_THOSE_LEFT * (limit - column.iterations));
    return steps >= Math.min(trusted, limit / 2)
        ? column.needsMoreThan(allowed, steps / 2)
        : column.needsMoreThan(allowed * trusted / steps, 0);
  }
}
