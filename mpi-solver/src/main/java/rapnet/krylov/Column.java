package rapnet.krylov;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The residual norms of one right-hand side so far, estimated and recomputed. */
final class Column {
  private static final double DIVERGENCE = 1e8;
  private static final double WORTHWHILE_GAIN = 0.99;
  // A recurrence that has fallen this far in one pass has left the true residual behind.
  private static final double ROUNDING = 1e-14;
  private static final int PATIENCE = 100;
  private static final int FRUITLESS_PASSES = 3;
  private static final int FEWEST_STEPS_FOR_A_TREND = 16;

  double target;
  double best = Double.NaN;
  double latest;
  int iterations;
  boolean running;
  boolean underWay;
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
  private int fruitless;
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
    forgive();
  }

  /** Forgets the failures so far, because another way is about to be tried. */
  void forgive() {
    lastGain = iterations;
    fruitless = 0;
    claimsSuccess = false;
    underWay = false;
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
    lastLow = estimate < history[lastLow] ? iterations : lastLow;
    claimsSuccess = estimate <= Math.max(target, ROUNDING * latest);
    return !claimsSuccess && !hasDiverged(estimate);
  }

  /** Takes a recomputed residual, and returns whether it is the best so far. */
  boolean note(double residual) {
    boolean first = Double.isNaN(initial);
    boolean improved = first || residual < best;
    if (claimsSuccess && !(residual < best / 2)) {
      fruitless++;
    }
    if (first || residual < WORTHWHILE_GAIN * atLastGain) {
      atLastGain = residual;
      lastGain = iterations;
    }
    initial = first ? residual : initial;
    best = improved ? residual : best;
    latest = residual;
    passStart = iterations;
    lastLow = iterations;
    record(residual);
    return improved;
  }

  /** Before {@link #note}: whether the pass gained far less than it estimated. */
  boolean hasDrifted(double residual) {
    return residual > 2 * history[iterations] && residual > latest / 30;
  }

  boolean hasDiverged(double residual) {
    return !(residual <= DIVERGENCE * initial) || Double.isInfinite(residual);
  }

  boolean isAtRounding() {
    return latest <= ROUNDING * initial;
  }

  /** Why the column has stopped gaining, if it has. */
  @Nullable StopReason standstill() {
    if (fruitless < FRUITLESS_PASSES && iterations - lastGain < PATIENCE) {
      return null;
    }
    return latest > 10 * initial ? StopReason.DIVERGED : StopReason.STAGNATED;
  }

  /** Whether the later half of the method's steps has not even halved the residual. */
  boolean isLevel() {
    int middle = methodStart + stepsOfMethod() / 2;
    return stepsOfMethod() >= FEWEST_STEPS_FOR_A_TREND
        && !(lowest(middle, iterations) < lowest(methodStart, middle) / 2);
  }

  /** Whether the rate since that step of the method would need over that many more. */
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
