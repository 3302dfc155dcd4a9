package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import rapnet.analysis.Dense;

/**
 * The pseudo-inverse of a small symmetric matrix whose null vectors are not known, such as the
 * coarsest level of an unconstrained body. The unit vectors are A-orthogonalised, with the largest
 * pivot first. Those that are left with an energy at rounding level are the null vectors.
 */
final class SemidefiniteInverse {
  // An energy below this fraction of a vector's mass is rounding, perhaps from a 15-digit file.
  private static final double NO_ENERGY = 1e-14;
  private static final double INDEFINITE = -1e-7;

  private SemidefiniteInverse() {}

  /**
   * The rows of the inverse, or nothing if the matrix is indefinite.
   *
   * @param dense by rows, scaled so that every row's mass is one
   */
  static Optional<double[][]> of(double[] dense, int size) {
    double[][] schur = new double[size][];
    double[][] vector = new double[size][size];
    List<Integer> left = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      schur[row] = Arrays.copyOfRange(dense, row * size, (row + 1) * size);
      vector[row][row] = 1;
      left.add(row);
    }
    List<Integer> pivots = new ArrayList<>();
    List<double[]> nulls = new ArrayList<>();
    while (!left.isEmpty()) {
      int pivot = Collections.max(left, Comparator.comparingDouble(row -> schur[row][row]));
      left.remove(Integer.valueOf(pivot));
      double energy = schur[pivot][pivot] / Dense.dot(vector[pivot], vector[pivot]);
      if (energy > NO_ENERGY) {
        pivots.add(pivot);
        eliminate(schur, vector, pivot, left);
      } else if (energy > INDEFINITE) {
        double[] _ = Dense.orthogonalise(nulls, vector[pivot]);
        nulls.add(Dense.normalised(vector[pivot]));
      } else {
        return Optional.empty();
      }
    }
    double[][] inverse = new double[size][size];
    for (int pivot : pivots) {
      // Without its null part, the result does not depend on the order of the pivots.
      double[] _ = Dense.orthogonalise(nulls, vector[pivot]);
      addOuterProduct(vector[pivot], 1 / schur[pivot][pivot], inverse);
    }
    return Optional.of(inverse);
  }

  private static void eliminate(
      double[][] schur, double[][] vector, int pivot, List<Integer> left) {
    for (int row : left) {
      double multiplier = -schur[pivot][row] / schur[pivot][pivot];
      if (multiplier != 0) {
        Dense.add(multiplier, schur[pivot], schur[row]);
        Dense.add(multiplier, vector[pivot], vector[row]);
      }
    }
  }

  private static void addOuterProduct(double[] vector, double factor, double[][] sum) {
    for (int row = 0; row < vector.length; row++) {
      if (vector[row] != 0) {
        Dense.add(factor * vector[row], vector, sum[row]);
      }
    }
  }
}
