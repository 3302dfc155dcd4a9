package rapnet.krylov;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The convergence history of one right-hand side: its estimated and recomputed residual norms. */
final class Column {
  private static final double DIVERGENCE = 1e8;
  private static final double WORTHWHILE_GAIN = 0.99;
  // Once the recursive residual falls by this factor in one pass, it no longer tracks the true one.
  private static final double ROUNDING = 1e-14;
  private static final int MOST_STEPS_WITHOUT_GAIN = 100;
  private static final int MOST_FALSE_CONVERGENCES = 3;
  private static final int FEWEST_STEPS_FOR_A_TREND = 16;

  double target;
  double best = Double.NaN;
  double latest;
  // The largest residual norm since the last recomputed one, to which rounding errors are
  // proportional.
  double peak;
  int iterations;
  boolean running;
  boolean keepsDirection;
  boolean tooSlow;

  @Nullable StopReason breakdown;
  @Nullable StopReason reason;
  @Nullable StopReason givenUp;

  private double initial = Double.NaN;
  private double atLastGain;
  private int lastGain;
  private int lastLow;
  private int methodStart;
  private int passStart;
  private int falseConvergences;
  private boolean claimsSuccess;
  private double[] history = new double[64];

  Column(double target) {
    this.target = target;
  }

  void reopen(double newTarget) {
    target = newTarget;
    initial = Double.NaN;
    reason = null;
    tooSlow = false;
    methodStart = iterations;
    clearFailures();
  }

  /** Forgets the failures so far, because another method or precision is about to be tried. */
  void clearFailures() {
    lastGain = iterations;
    falseConvergences = 0;
    claimsSuccess = false;
    keepsDirection = false;
    breakdown = null;
  }

  double[] history() {
    return Arrays.copyOf(history, iterations + 1);
  }

  int stepsOfMethod() {
    return iterations - methodStart;
  }

  int stepsInPass() {
    return iterations - passStart;
  }

  int stepsSinceLow() {
    return iterations - lastLow;
  }

  /** Counts an iteration, and returns whether its estimate calls for another. */
  boolean step(double estimate) {
    iterations++;
    record(estimate);
    peak = Math.max(peak, estimate);
    lastLow = estimate < history[lastLow] ? iterations : lastLow;
    claimsSuccess = estimate <= Math.max(target, ROUNDING * latest);
    return !claimsSuccess && !hasDiverged(estimate);
  }

  /** Takes a recomputed residual, and returns whether it is the best so far. */
  boolean note(double residual) {
    boolean first = Double.isNaN(initial);
    boolean improved = first || residual < best;
    if (claimsSuccess && !(residual < best / 2)) {
      falseConvergences++;
    }
    if (first || residual < WORTHWHILE_GAIN * atLastGain) {
      atLastGain = residual;
      lastGain = iterations;
    }
    initial = first ? residual : initial;
    best = improved ? residual : best;
    latest = residual;
    peak = residual;
    passStart = iterations;
    lastLow = iterations;
    record(residual);
    return improved;
  }

  /** Whether the true residual fell far less than estimated. Call it before {@link #note}. */
  boolean hasDrifted(double residual) {
    return residual > 2 * history[iterations] && residual > latest / 30;
  }

  boolean hasDiverged(double residual) {
    return !(residual <= DIVERGENCE * initial) || Double.isInfinite(residual);
  }

  boolean isAtRounding() {
    return latest <= ROUNDING * initial;
  }

  /** The reason to stop if the residual no longer falls, and otherwise null. */
  @Nullable StopReason stagnation() {
    if (falseConvergences < MOST_FALSE_CONVERGENCES
        && iterations - lastGain < MOST_STEPS_WITHOUT_GAIN) {
      return null;
    }
    return latest > 10 * initial ? StopReason.DIVERGED : StopReason.STAGNATED;
  }

  /** Whether the later half of the method's steps has not even halved the residual. */
  boolean isOnPlateau() {
    int middle = methodStart + stepsOfMethod() / 2;
    return stepsOfMethod() >= FEWEST_STEPS_FOR_A_TREND
        && !(lowest(middle, iterations) < lowest(methodStart, middle) / 2);
  }

  /** Whether, at the rate since {@code sinceStep}, convergence takes over {@code more} steps. */
  boolean needsMoreThan(double more, int sinceStep) {
    int since = methodStart + sinceStep;
    double earlier = lowest(methodStart, since);
    double low = Math.min(earlier, lowest(since, iterations));
    return (iterations - since) * Math.log(low / Math.max(target, ROUNDING * initial))
        > more * Math.log(earlier / low);
  }

  private double lowest(int from, int last) {
    double low = history[last];
    for (int i = from; i < last; i++) {
      low = history[i] < low ? history[i] : low;
    }
    return low;
  }

  private void record(double residual) {
    if (iterations == history.length) {
      history = Arrays.copyOf(history, 2 * iterations);
    }
    history[iterations] = residual;
  }
}
