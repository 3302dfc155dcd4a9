package rapnet.eigen;

import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.krylov.Monitor;
import rapnet.krylov.StopReason;

/**
 * The iteration of LOBPCG (Knyazev, 2001), with soft locking: a converged vector stays in the basis
 * but gets no new directions. Guard vectors beyond the wanted ones keep a cluster at the edge from
 * slowing it down.
 */
final class Lobpcg {
  private static final int FEWEST_GUARDS = 4;
  private static final int WANTED_A_GUARD = 8;
  private static final int REMEASURE_EVERY = 12;
  private static final int MOST_STEPS_WITHOUT_GAIN = 40;
  // Leaves room for the rounding of the final check.
  private static final double MARGIN = 0.95;
  private static final double GUARD_TOLERANCE = 1e-3;
  private static final double NEGATIVE = 1e-10;

  private final Communicator comm;
  private final Subspace subspace;
  private final Accuracy accuracy;
  private final Goal goal;
  private int iterations;
  private int lastGain;
  private double bestExcess = Double.POSITIVE_INFINITY;
  private double bestTrace = Double.POSITIVE_INFINITY;

  /**
   * @param wanted the leading pairs that must meet the tolerance
   * @param watched the leading pairs that must have settled. Exact guesses may belong to other
   *     eigenvalues than the smallest, and only a vector that began at random can show that
   * @param complete whether the vectors span the whole space
   * @param definite whether the preconditioner relies on there being no negative eigenvalue
   */
  record Goal(int wanted, int watched, boolean complete, boolean definite) {}

  /** The iteration count continues from {@code iterations}. */
  Lobpcg(Communicator comm, Subspace subspace, Accuracy accuracy, Goal goal, int iterations) {
    this.comm = comm;
    this.subspace = subspace;
    this.accuracy = accuracy;
    this.goal = goal;
    this.iterations = iterations;
    lastGain = iterations;
  }

  /** The block size: wanted and guard vectors in whole panels, or all of a small space. */
  static int columnsFor(int wanted, long dimension) {
    long least = (long) wanted + Math.max(FEWEST_GUARDS, wanted / WANTED_A_GUARD);
    long columns = Math.ceilDiv(least, Tiles.WIDTH) * Tiles.WIDTH;
    return Math.toIntExact(dimension <= 3 * columns ? dimension : columns);
  }

  int iterations() {
    return iterations;
  }

  /** Collective. */
  StopReason run() {
    try {
      int first = iterations;
      while (true) {
        Subspace.Residuals residuals = subspace.residuals();
        if (iterations > first) {
          report(residuals);
        }
        Optional<StopReason> end = verdict(residuals);
        if (end.isPresent()) {
          return end.get();
        }
        int[] active = active(residuals);
        if (goal.complete() || (iterations + 1) % REMEASURE_EVERY == 0 || hasDrifted(residuals)) {
          subspace.remeasure();
        }
        subspace.improve(active, residuals.norm());
        iterations++;
      }
    } catch (Breakdown breakdown) {
      return StopReason.DIVERGED;
    }
  }

  private Optional<StopReason> verdict(Subspace.Residuals residuals) {
    if (goal.definite() && subspace.values()[0] < -NEGATIVE * residuals.weight()[0]) {
      return Optional.of(StopReason.INDEFINITE);
    }
    if (unsettled(residuals) == 0) {
      return Optional.of(StopReason.CONVERGED);
    }
    Optional<StopReason> asked = accuracy.rule().interruption().requested();
    if (comm.any(asked.isPresent())) {
      boolean interrupted = comm.any(asked.equals(Optional.of(StopReason.INTERRUPTED)));
      return Optional.of(interrupted ? StopReason.INTERRUPTED : StopReason.TIME_LIMIT);
    }
    if (iterations >= accuracy.rule().maxIterations()) {
      return Optional.of(StopReason.MAX_ITERATIONS);
    }
    return hasStalled(residuals) ? Optional.of(StopReason.STAGNATED) : Optional.empty();
  }

  private void report(Subspace.Residuals residuals) {
    Optional<Monitor> monitor = accuracy.rule().listener();
    for (int pair = 0; monitor.isPresent() && pair < goal.wanted(); pair++) {
      double relative =
          accuracy.relative(residuals.norm()[pair], largest(), residuals.weight()[pair]);
      monitor.get().onIteration(pair, iterations, relative);
    }
  }

  /** The lowest pairs that have not converged, with guards to fill whole panels. */
  private int[] active(Subspace.Residuals residuals) {
    int guards = Math.max(FEWEST_GUARDS, goal.wanted() / WANTED_A_GUARD) - 1;
    int most = goal.complete() ? 0 : Block.panelsFor(unsettled(residuals) + guards) * Tiles.WIDTH;
    return IntStream.range(0, subspace.values().length)
        .filter(pair -> residuals.norm()[pair] > target(residuals, pair))
        .limit(most)
        .toArray();
  }

  private int unsettled(Subspace.Residuals residuals) {
    double[] values = subspace.values();
    int count = 0;
    for (int pair = 0; pair < goal.watched(); pair++) {
      double enough = target(residuals, pair);
      if (pair >= goal.wanted()) {
        double gap = values[pair] - values[goal.wanted() - 1];
        double spread = values[values.length - 1] - values[0];
        enough =
            Math.max(enough, Math.max(gap / 10, GUARD_TOLERANCE * Math.min(largest(), spread)));
      }
      count += residuals.norm()[pair] <= enough ? 0 : 1;
    }
    return count;
  }

  private double target(Subspace.Residuals residuals, int pair) {
    return MARGIN * accuracy.target(largest(), residuals.weight()[pair]);
  }

  private double largest() {
    double[] values = subspace.values();
    return Math.max(Math.abs(values[0]), Math.abs(values[goal.wanted() - 1]));
  }

  private boolean hasDrifted(Subspace.Residuals residuals) {
    return IntStream.range(0, goal.wanted())
        .anyMatch(
            pair ->
                Math.abs(residuals.along()[pair])
                    > Math.max(residuals.norm()[pair], target(residuals, pair)) / 10);
  }

  /** Residuals may rise for long while a lower eigenvector comes in, but then the values fall. */
  private boolean hasStalled(Subspace.Residuals residuals) {
    double excess = 0;
    double trace = 0;
    double rounding = 0;
    for (int pair = 0; pair < goal.watched(); pair++) {
      excess += Math.max(0, residuals.norm()[pair] - target(residuals, pair));
      trace += subspace.values()[pair];
      rounding += 1e-14 * residuals.weight()[pair];
    }
    if (excess < 0.9 * bestExcess || trace < bestTrace - rounding) {
      lastGain = iterations;
      bestExcess = excess;
      bestTrace = Math.min(bestTrace, trace);
    }
    return iterations - lastGain >= MOST_STEPS_WITHOUT_GAIN;
  }
}
