package rapnet.analysis;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import rapnet.comm.Reduction;
import rapnet.dist.Components;
import rapnet.random.NormalNumbers;
import rapnet.threads.Workers;

/**
 * Finds null vectors by solving. For a random v the system {@code A z = A v} is consistent, and
 * {@code v - z} is a null vector, or else the solver's error, which a second such step removes.
 *
 * @param solver takes a consistent right-hand side and a tolerance, and is empty if it fails
 */
public record NullVectorSearch(
    Level level, BiFunction<double[], Double, Optional<double[]>> solver) {
  // The limit on each connected component: the rigid-body modes of two free bodies.
  private static final int MOST_VECTORS = 12;
  private static final int MOST_STEPS = 6;
  private static final double GAIN_A_STEP = 1e-6;
  // With rows of unit norm, a unit null vector's residual must be below NULL. Solves aim for AIM.
  private static final double NULL = 1e-14;
  private static final double AIM = 1e-15;
  // After the first step a null vector keeps its norm, so a vector that shrinks this far is error.
  private static final double VANISHED = 1e-3;
  private static final double VANISHED_AT_FIRST = 1e-12;

  /** Collective. Searches for null vectors that are zero outside the chosen rows. */
  public PartBasis search(Workers workers, IntPredicate chosen) {
    PartBasis basis = new PartBasis(Components.of(workers, level.matrix(), level.symmetric()));
    long[] labels = level.labels();
    while (basis.size() < MOST_VECTORS) {
      double[] vector = new double[labels.length];
      // The seeds are not those of generated right-hand sides, which a user may pass.
      Arrays.setAll(
          vector,
          row ->
              chosen.test(row) ? NormalNumbers.at(Long.MIN_VALUE + basis.size(), labels[row]) : 0);
      purify(basis, vector);
      if (isZero(vector)) {
        break;
      }
      basis.add(vector);
    }
    return basis;
  }

  /** Leaves a new unit null vector on each part that has one, and zero on the others. */
  private void purify(PartBasis basis, double[] vector) {
    normalise(basis, vector, 0);
    for (int step = 0; ; step++) {
      double[] image = level.matrix().multiply(vector);
      double[] relative = new double[image.length];
      Arrays.setAll(relative, row -> image[row] == 0 ? 0 : image[row] / level.summary().norm(row));
      double[] defect = basis.norms(relative);
      Arrays.setAll(image, row -> defect[row] <= NULL ? 0 : image[row]);
      if (isZero(image)) {
        return;
      }
      double worst = level.comm().reduce(Arrays.stream(defect).max().orElse(0), Reduction.MAX);
      Optional<double[]> error =
          step < MOST_STEPS
              ? solver.apply(image, Math.max(GAIN_A_STEP, AIM / worst))
              : Optional.empty();
      if (error.isEmpty()) {
        Arrays.setAll(vector, row -> defect[row] <= NULL ? vector[row] : 0);
        return;
      }
      Arrays.setAll(vector, row -> vector[row] - error.get()[row]);
      normalise(basis, vector, step == 0 ? VANISHED_AT_FIRST : VANISHED);
    }
  }

  private static void normalise(PartBasis basis, double[] vector, double least) {
    double[] before = basis.norms(vector);
    // Twice, because one pass leaves too much of a nearly dependent vector.
    basis.removeFrom(vector);
    basis.removeFrom(vector);
    double[] norm = basis.norms(vector);
    Arrays.setAll(
        vector,
        row ->
            norm[row] > Math.max(least, VANISHED_AT_FIRST * before[row])
                ? vector[row] / norm[row]
                : 0);
  }

  private boolean isZero(double[] vector) {
    return !level.comm().any(Arrays.stream(vector).anyMatch(value -> value != 0));
  }
}
