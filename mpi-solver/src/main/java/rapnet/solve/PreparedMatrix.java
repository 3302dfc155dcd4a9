package rapnet.solve;

import java.util.Arrays;
import java.util.Optional;
import rapnet.analysis.InputChecks;
import rapnet.analysis.Level;
import rapnet.analysis.MatrixAnalysis;
import rapnet.analysis.NearNullSpace;
import rapnet.analysis.NullSpace;
import rapnet.backend.Backend;
import rapnet.config.Partition;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.precond.PackedOperator;
import rapnet.threads.Workers;

/**
 * The user's matrix, ordered, analysed and packed: what every method starts from. Whatever makes
 * one is collective.
 */
public record PreparedMatrix(
    Workers workers,
    Ordering ordering,
    MatrixAnalysis analysis,
    PackedOperator operator,
    Optional<NullSpace> nullSpace,
    Optional<NearNullSpace> nearNull) {
  // More null vectors than two bodies have belong to many parts, and would make the levels wide.
  private static final int MOST_NULL_VECTORS_TO_COARSEN = 12;

  /** With the rows on the ranks that they are on. */
  public static PreparedMatrix of(Workers workers, Backend backend, DistributedMatrix matrix) {
    InputChecks.requireSquare(matrix);
    return of(
        workers,
        backend,
        Ordering.apply(workers, matrix, new Partition(Partition.Kind.ROWS), false));
  }

  static PreparedMatrix of(Workers workers, Backend backend, Ordering.Ordered ordered) {
    MatrixAnalysis analysis = MatrixAnalysis.of(workers, ordered.matrix(), ordered.labels());
    InputChecks.requireSmoothable(analysis.level());
    PackedOperator operator =
        PackedOperator.of(backend, analysis.level().matrix(), analysis.range().scale());
    return withConstantModes(workers, ordered.ordering(), analysis, operator);
  }

  /** A system that comes with its own preconditioner and null space, and keeps its order. */
  public static PreparedMatrix asGiven(
      Workers workers,
      MatrixAnalysis analysis,
      PackedOperator operator,
      Optional<NullSpace> nullSpace) {
    return new PreparedMatrix(
        workers, Ordering.UNCHANGED, analysis, operator, nullSpace, Optional.empty());
  }

  public Level level() {
    return analysis.level();
  }

  /**
   * For a matrix with the pattern that this was prepared from. Empty if it has values where zeros
   * were left out. A preconditioner that is kept needs the old scale.
   */
  Optional<PreparedMatrix> withValues(DistributedMatrix changed, boolean keepsScale) {
    return analysis
        .withValues(ordering.values(workers, changed, analysis.stored().local().rowStart()))
        .map(
            next -> {
              InputChecks.requireSmoothable(next.level());
              double scale = keepsScale ? operator.scale() : next.range().scale();
              return withConstantModes(
                  workers, ordering, next, operator.withValues(next.level().matrix(), scale));
            });
  }

  /** With the caller's null and near-null vectors. */
  PreparedMatrix with(KnownModes modes, Settings settings) {
    double[][] nulls = toInternal(modes.nullVectors());
    Optional<NullSpace> known = nullSpace;
    if (nulls.length > 0) {
      double[] _ = InputChecks.requireFinite(workers, level(), nulls, "a null vector");
      known =
          Optional.of(
              NullSpace.of(workers, level(), nulls, nullSpace.flatMap(NullSpace::constants)));
    }
    return new PreparedMatrix(
        workers,
        ordering,
        analysis,
        operator,
        known,
        nearNull(modes.blockSize(settings), toInternal(modes.nearNull()), nulls));
  }

  /** Whether the pattern and the row sums tell where the matrix is singular. */
  boolean isLaplacianLike() {
    return level().isLaplacianLike(operator.scale());
  }

  double[][] toInternal(double[][] vectors) {
    return ordering.toInternal(workers, vectors);
  }

  double[][] toUser(double[][] vectors) {
    return ordering.toUser(workers, vectors);
  }

  /** Without symmetry, constants are not the left null vectors that decide consistency. */
  private static PreparedMatrix withConstantModes(
      Workers workers, Ordering ordering, MatrixAnalysis analysis, PackedOperator operator) {
    Level level = analysis.level();
    Optional<NullSpace> constants =
        level.symmetric()
            ? analysis.constantModes().map(modes -> NullSpace.of(level, modes))
            : Optional.empty();
    return new PreparedMatrix(workers, ordering, analysis, operator, constants, Optional.empty());
  }

  /** The given vectors, or else those null vectors that plain aggregation would miss. */
  private Optional<NearNullSpace> nearNull(int blockSize, double[][] given, double[][] nulls) {
    boolean borrows = given.length == 0 && nulls.length <= MOST_NULL_VECTORS_TO_COARSEN;
    double[][] vectors = withinRange(borrows ? nulls : given);
    if (borrows && !NearNullSpace.variesWithinParts(level(), vectors)) {
      vectors = new double[0][];
    }
    if (blockSize == 1 && vectors.length == 0) {
      return Optional.empty();
    }
    return Optional.of(NearNullSpace.completed(level(), blockSize, vectors))
        .filter(space -> !borrows || blockSize > 1 || space.covers(level()));
  }

  /** Copies that are scaled so that their squares cannot overflow. */
  private double[][] withinRange(double[][] given) {
    if (given.length == 0) {
      return given;
    }
    double[] largest = InputChecks.requireFinite(workers, level(), given, "a near-null vector");
    double[][] vectors = new double[given.length][];
    for (int i = 0; i < vectors.length; i++) {
      if (largest[i] == 0) {
        throw new BadInputException(
            "near-null vector %d of %d is zero".formatted(i + 1, vectors.length));
      }
      int exponent = Math.getExponent(largest[i]);
      vectors[i] = Arrays.stream(given[i]).map(value -> Math.scalb(value, -exponent)).toArray();
    }
    return vectors;
  }
}
