package rapnet.krylov;

/**
 * When a column gives its method up as too slow, because a better one is waiting.
 *
 * @param fewest iterations before the rate is looked at
 * @param more the most further iterations that the rate may predict
 * @param most iterations in any case
 */
public record Patience(int fewest, int more, int most) {
  private static final int STEPS_BETWEEN_LOOKS = 8;
  private static final int STEPS_TO_TRUST = 120;
  // A Krylov method often speeds up, so only a rate far too slow for the limit counts as failure.
  private static final double TIMES_THOSE_LEFT = 3;

  public static final Patience ENDLESS = fixed(Integer.MAX_VALUE);

  /** That many iterations, whatever the rate. */
  public static Patience fixed(int iterations) {
    return new Patience(iterations, iterations, iterations);
  }

  /** Until the rate, once that many iterations are done, is far too slow for the solve's limit. */
  public static Patience withinTheLimit(int fewest) {
    return new Patience(fewest, Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  public Patience atMost(int iterations) {
    return new Patience(fewest, Math.min(more, iterations), Math.min(most, iterations));
  }

  boolean isExhaustedBy(Column column, int limit) {
    int steps = column.stepsOfMethod();
    return steps >= most
        || (steps >= fewest && steps % STEPS_BETWEEN_LOOKS == 0 && isTooSlow(column, steps, limit));
  }

  /**
   * CG can rest for dozens of steps and then fall fast, so early on only a hopeless rate counts.
   */
  private boolean isTooSlow(Column column, int steps, int limit) {
    double allowed = Math.min(more, TIMES_THOSE_LEFT * (limit - column.iterations));
    return steps >= Math.min(STEPS_TO_TRUST, limit / 2)
        ? column.needsMoreThan(allowed, steps / 2)
        : column.needsMoreThan(allowed * STEPS_TO_TRUST / steps, 0);
  }
}
