package rapnet.solve;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.analysis.PartBasis;
import rapnet.analysis.Residuals;
import rapnet.krylov.Progress;
import rapnet.krylov.StopReason;

/**
 * Tells why columns have stopped gaining, where no other method would do better: their right-hand
 * sides have no solution, or double precision allows no smaller residual.
 */
final class Diagnosis {
  // Null vectors that were searched for are not exact, and cannot vouch for a smaller part.
  private static final double LEAST_CERTAIN_SHARE = 1e-10;
  // The bound on rounding is a few times what a good solution shows.
  private static final double NEAR_THE_BOUND = 2;
  private static final double FAR_BELOW_THE_BOUND = 0.1;
  // By about this share of the bound on rounding, two ways to compute one residual differ.
  private static final double DISAGREEMENT = 0.5;
  private static final double USUALLY_REACHED = 1e-13;

  private final PreparedMatrix matrix;
  private final Optional<RangeSearch> search;
  private final ScaledColumns columns;
  private final Progress progress;
  private final StopRule rule;
  // All in the units of the back end.
  private final double[] norm;
  private final double[] nullPart;
  private final double[] rounding;

  /** {@code norm} is that of each right-hand side on the back end. */
  Diagnosis(
      PreparedMatrix matrix,
      Optional<RangeSearch> search,
      ScaledColumns columns,
      Progress progress,
      StopRule rule,
      double[] norm) {
    this.matrix = matrix;
    this.search = search;
    this.columns = columns;
    this.progress = progress;
    this.rule = rule;
    this.norm = norm;
    nullPart = new double[norm.length];
    rounding = new double[norm.length];
  }

  void noteNullPart(int column, double part) {
    nullPart[column] = part;
  }

  /**
   * Collective. Ends for good the columns that are beyond help, once a set-up has had its turn.
   *
   * @param download brings the columns' solutions up to date
   */
  void examine(Setup setup, int failures, Runnable download) {
    int[] stuck = IntStream.range(0, columns.count()).filter(progress::hasLevelledOff).toArray();
    if (stuck.length == 0) {
      return;
    }
    download.run();
    Optional<PartBasis> outside =
        Arrays.stream(stuck).anyMatch(column -> progress.residual(column) > leastCertain(column))
            ? search.flatMap(range -> range.brief(setup, failures, rule))
            : Optional.empty();
    for (int column : stuck) {
      double part = outside.map(basis -> partWithin(basis, column)).orElse(0.0);
      if (part > leastCertain(column)) {
        nullPart[column] = part;
        progress.giveUp(column, StopReason.INCONSISTENT);
        continue;
      }
      measureRounding(column);
      // Without symmetry, an iterate can be large only because it drifted along a null vector.
      boolean mayHaveDrifted =
          !matrix.level().symmetric()
              && setup.plan().method() != Method.LU
              && progress.target(column) > USUALLY_REACHED * norm[column];
      if (isAtRounding(column)
          && !mayHaveDrifted
          && progress.target(column) < FAR_BELOW_THE_BOUND * rounding[column]) {
        progress.giveUp(column, StopReason.STAGNATED);
      }
    }
  }

  /**
   * Collective. Takes back each success that a residual summed in another order might contradict.
   * Such a column goes on to a safer target, or stagnates if there is none. Returns whether any
   * goes on.
   *
   * @param ceiling for each column, a cheap bound on the norm of the magnitudes in its product
   */
  boolean reopenNarrowSuccesses(double[] ceiling, Runnable download) {
    int[] narrow =
        IntStream.range(0, columns.count())
            .filter(column -> isNarrow(column, Residuals.UNIT_ROUNDOFF * ceiling[column]))
            .toArray();
    if (narrow.length > 0) {
      download.run();
    }
    boolean reopened = false;
    for (int column : narrow) {
      measureRounding(column);
      if (isNarrow(column, rounding[column])) {
        double share = DISAGREEMENT * rounding[column] / progress.target(column);
        if (share >= 1) {
          progress.giveUp(column, StopReason.STAGNATED);
        } else {
          progress.reopen(column, progress.target(column) * Math.sqrt(1 - share * share));
          reopened = true;
        }
      }
    }
    return reopened;
  }

  /** Collective. Whether the rounding of one of those columns' solutions comes near its target. */
  boolean anyTooLarge(int[] chosen, Runnable download) {
    download.run();
    Arrays.stream(chosen).forEach(this::measureRounding);
    return Arrays.stream(chosen)
        .anyMatch(column -> rounding[column] > FAR_BELOW_THE_BOUND * progress.target(column));
  }

  /** Of a finished column, whose last method was that one. */
  ColumnOutcome outcome(int column, Plan plan) {
    StopReason reason = reason(column, plan);
    boolean rounded =
        isAtRounding(column) && (reason.blamesMethod() || reason == StopReason.MAX_ITERATIONS);
    return ColumnOutcome.of(
            rounded ? StopReason.STAGNATED : reason,
            progress,
            column,
            norm[column],
            nullPart[column])
        .limitedTo(
            rounded ? OptionalDouble.of(rounding[column] / norm[column]) : OptionalDouble.empty());
  }

  /** Where CG got nowhere on a matrix that it does not suit, that is the reason. */
  StopReason reason(int column, Plan plan) {
    StopReason reason = progress.reason(column);
    if (plan.krylov() != Krylov.CG
        || !(reason.blamesMethod() || progress.ranOutAfterLong(column))) {
      return reason;
    }
    if (!matrix.level().symmetric()) {
      return StopReason.NONSYMMETRIC;
    }
    return matrix.analysis().range().bothSigns() ? StopReason.INDEFINITE : reason;
  }

  private boolean isNarrow(int column, double bound) {
    double residual = progress.residual(column);
    return progress.reason(column) == StopReason.CONVERGED
        && residual > 0
        && Math.hypot(residual, DISAGREEMENT * bound) > progress.target(column);
  }

  private void measureRounding(int column) {
    rounding[column] =
        columns.factor(column)
            * Residuals.rounding(matrix.level().matrix(), columns.solutions()[column]);
  }

  private boolean isAtRounding(int column) {
    return rounding[column] > 0 && progress.residual(column) <= NEAR_THE_BOUND * rounding[column];
  }

  private double leastCertain(int column) {
    return Math.max(progress.target(column), LEAST_CERTAIN_SHARE * norm[column]);
  }

  private double partWithin(PartBasis basis, int column) {
    double[] b = columns.rightSide(column);
    double[] part = b.clone();
    basis.removeFrom(part);
    Arrays.setAll(part, row -> b[row] - part[row]);
    return columns.factor(column) * Residuals.norm(matrix.level().comm(), part);
  }
}
