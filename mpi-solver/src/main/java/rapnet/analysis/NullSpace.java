package rapnet.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import rapnet.comm.Reduction;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/**
 * The known vectors that a matrix maps to zero: the constant modes that were found, and those that
 * the caller gave. Methods that take vectors are collective.
 */
public final class NullSpace {
  // The limit on a null vector's residual, with rows of unit norm. Eigensolvers reach it.
  private static final double MOST_RESIDUAL = 1e-7;
  private static final double DEPENDENT = 1e-6;

  private final Level level;
  private final Optional<ConstantModes> constants;
  private final boolean given;
  // Orthonormal, and orthogonal to the constants.
  private final List<double[]> basis = new ArrayList<>();

  private NullSpace(Level level, Optional<ConstantModes> constants, boolean given) {
    this.given = given;
    this.level = level;
    this.constants = constants;
  }

  /** Collective. The vectors are in the level's order, and may depend on one another. */
  public static NullSpace of(
      Workers workers, Level level, double[][] given, Optional<ConstantModes> constants) {
    NullSpace space = new NullSpace(level, constants, true);
    for (int i = 0; i < given.length; i++) {
      double[][] vector = {space.unit(given[i], i)};
      space.requireNull(vector[0], i);
      // Twice, because one pass leaves too much of a nearly dependent vector.
      space.removeFrom(workers, vector);
      space.removeFrom(workers, vector);
      double left = space.norm(vector[0]);
      if (left > DEPENDENT) {
        space.basis.add(Arrays.stream(vector[0]).map(value -> value / left).toArray());
      }
    }
    return space;
  }

  /** A null space of constant modes alone, which must be left null vectors too. */
  public static NullSpace of(Level level, ConstantModes constants) {
    return new NullSpace(level, Optional.of(constants), false);
  }

  /** Whether the caller gave any of the vectors. */
  public boolean isGiven() {
    return given;
  }

  public Optional<ConstantModes> constants() {
    return constants;
  }

  public long dimension() {
    return basis.size() + constants.map(ConstantModes::dimension).orElse(0L);
  }

  /** Makes each vector orthogonal to the space. */
  public void removeFrom(Workers workers, double[][] vectors) {
    constants.ifPresent(found -> found.removeFrom(workers, vectors));
    double[] parts = parts(workers, vectors);
    workers.forEachBlock(
        vectors.length,
        1,
        (i, _, _) -> {
          for (int j = 0; j < basis.size(); j++) {
            double part = parts[i * basis.size() + j];
            double[] direction = basis.get(j);
            for (int row = 0; row < direction.length; row++) {
              vectors[i][row] -= part * direction[row];
            }
          }
        });
  }

  /**
   * For each right-hand side times its factor, the norm of its part outside the range. That needs
   * the left null vectors, so it is zero for given vectors of a nonsymmetric matrix.
   */
  public double[] normsWithin(Workers workers, double[][] vectors, double[] factors) {
    if (given && !level.symmetric()) {
      return new double[vectors.length];
    }
    double[] norms =
        constants
            .map(found -> found.normsWithin(workers, vectors, factors))
            .orElse(new double[vectors.length]);
    double[] parts = parts(workers, vectors);
    for (int at = 0; at < parts.length; at++) {
      int i = at / basis.size();
      norms[i] = Math.hypot(norms[i], factors[i] * parts[at]);
    }
    return norms;
  }

  private double[] parts(Workers workers, double[][] vectors) {
    double[] parts = new double[vectors.length * basis.size()];
    workers.forEachBlock(
        parts.length,
        1,
        (at, _, _) ->
            parts[at] = Dense.dot(vectors[at / basis.size()], basis.get(at % basis.size())));
    if (parts.length > 0) {
      level.comm().allReduce(parts, parts.length, Reduction.SUM);
    }
    return parts;
  }

  private double[] unit(double[] vector, int number) {
    double largest =
        level.comm().reduce(Arrays.stream(vector).map(Math::abs).max().orElse(0), Reduction.MAX);
    if (largest == 0) {
      throw new BadInputException("null vector " + number + " is zero");
    }
    double[] scaled = Arrays.stream(vector).map(value -> value / largest).toArray();
    double norm = norm(scaled);
    return Arrays.stream(scaled).map(value -> value / norm).toArray();
  }

  private void requireNull(double[] unit, int number) {
    double[] product = level.matrix().multiply(unit);
    for (int row = 0; row < product.length; row++) {
      double norm = level.summary().norm(row);
      product[row] = norm == 0 ? 0 : product[row] / norm;
    }
    double residual = norm(product);
    if (!(residual <= MOST_RESIDUAL)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "null vector %d is not one: the matrix, with rows of unit norm, leaves %.1e of it",
              number,
              residual));
    }
  }

  private double norm(double[] vector) {
    return Math.sqrt(level.comm().reduce(Dense.dot(vector, vector), Reduction.SUM));
  }
}
