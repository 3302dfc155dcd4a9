package rapnet.solve;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.amg.GivenNullSpace;
import rapnet.amg.Level;
import rapnet.amg.NearNullSpace;
import rapnet.amg.NullSpace;
import rapnet.amg.NullVectors;
import rapnet.amg.PackedOperator;
import rapnet.amg.StoredZeros;
import rapnet.backend.Backend;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Renumbering;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalityOrder;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * The user's matrix, checked, ordered for locality and packed: what every method starts from.
 *
 * @param order the user's local row at each internal one, or null if they are the same
 * @param zeros present if a reusable level leaves out zeros that the user's matrix stores
 * @param reusable whether set-ups on it keep what a refresh needs
 */
public record PreparedMatrix(
    Level level,
    int @Nullable [] order,
    PackedOperator operator,
    Optional<NullVectors> nullSpace,
    Optional<NearNullSpace> nearNull,
    RowRange range,
    Optional<PenaltyRows> penalties,
    Optional<StoredZeros> zeros,
    boolean reusable) {
  // More null vectors than two bodies have belong to many parts, and would make the levels wide.
  private static final int MOST_NULL_VECTORS_TO_COARSEN = 12;

  /** Collective. */
  public static PreparedMatrix of(Workers workers, Backend backend, DistributedMatrix matrix) {
    InputChecks.requireSquare(matrix);
    return of(workers, backend, matrix, matrix.rows().ownedIndices(), true, false);
  }

  /** Collective, on a square matrix. Without {@code reorder}, scattered rows keep their order. */
  static PreparedMatrix of(
      Workers workers,
      Backend backend,
      DistributedMatrix matrix,
      long[] userRows,
      boolean reorder,
      boolean reusable) {
    long[] labels = userRows;
    int[] order = null;
    DistributedMatrix ordered = matrix;
    if (reorder && matrix.comm().any(LocalityOrder.isScattered(matrix.local()))) {
      order = LocalityOrder.breadthFirst(matrix.local());
      ordered = Renumbering.apply(workers, matrix, order);
      labels = Permutations.select(labels, order);
    }
    Level stored = checked(workers, ordered, labels);
    Optional<Level> pruned = StoredZeros.symmetricWithout(workers, stored);
    Level level = pruned.orElse(stored);
    return around(
        workers,
        level,
        order,
        PackedOperator.of(backend, level),
        pruned.filter(_ -> reusable).map(_ -> StoredZeros.of(stored.matrix())),
        reusable);
  }

  /**
   * Collective. {@code rows} has the pattern that this was prepared from. Empty if it has values
   * where zeros were left out.
   */
  Optional<PreparedMatrix> withValues(Workers workers, CsrMatrix rows, boolean keepsScale) {
    int[] rowStart = zeros.map(StoredZeros::stored).orElse(level.matrix()).local().rowStart();
    double[] all =
        order == null ? rows.value() : Renumbering.values(workers, rows, order, rowStart);
    return (zeros.isPresent() ? zeros.get().droppedFrom(all) : Optional.of(all))
        .map(values -> checked(workers, level.matrix().withValues(values), level.labels()))
        .map(
            next ->
                around(
                    workers, next, order, operator.withValues(next, keepsScale), zeros, reusable));
  }

  /** Collective. With all that follows from the level's values. */
  private static PreparedMatrix around(
      Workers workers,
      Level level,
      int @Nullable [] order,
      PackedOperator operator,
      Optional<StoredZeros> zeros,
      boolean reusable) {
    RowRange range = RowRange.of(level);
    return new PreparedMatrix(
        level,
        order,
        operator,
        constants(workers, level),
        Optional.empty(),
        range,
        PenaltyRows.of(level, range),
        zeros,
        reusable);
  }

  /** Collective. With the caller's null vectors too, by owned row in the user's order. */
  PreparedMatrix withNullVectors(Workers workers, double[][] given) {
    if (given.length == 0) {
      return this;
    }
    double[][] vectors = Arrays.stream(given).map(this::toInternal).toArray(double[][]::new);
    double[] _ = InputChecks.requireFinite(workers, level, vectors, "a null vector");
    NullVectors all = GivenNullSpace.of(workers, level, vectors, nullSpace);
    return new PreparedMatrix(
        level, order, operator, Optional.of(all), nearNull, range, penalties, zeros, reusable);
  }

  /**
   * Collective. With the caller's near-null vectors, or else with those null vectors that plain
   * aggregation would miss. Both are by owned row in the user's order.
   */
  PreparedMatrix withNearNull(Workers workers, int blockSize, double[][] given, double[][] nulls) {
    boolean borrows = given.length == 0 && nulls.length <= MOST_NULL_VECTORS_TO_COARSEN;
    double[][] vectors = withinRange(workers, borrows ? nulls : given);
    if (borrows && !NearNullSpace.variesWithinParts(level, vectors)) {
      vectors = new double[0][];
    }
    if (blockSize == 1 && vectors.length == 0) {
      return this;
    }
    NearNullSpace space = NearNullSpace.completed(level, blockSize, vectors);
    if (borrows && blockSize == 1 && !space.covers(level)) {
      return this;
    }
    return new PreparedMatrix(
        level, order, operator, nullSpace, Optional.of(space), range, penalties, zeros, reusable);
  }

  /** Collective. Copies in the internal order, scaled so that their squares cannot overflow. */
  private double[][] withinRange(Workers workers, double[][] given) {
    if (given.length == 0) {
      return given;
    }
    double[][] vectors = Arrays.stream(given).map(this::toInternal).toArray(double[][]::new);
    double[] largest = InputChecks.requireFinite(workers, level, vectors, "a near-null vector");
    for (int i = 0; i < vectors.length; i++) {
      if (largest[i] == 0) {
        throw new BadInputException(
            "near-null vector %d of %d is zero".formatted(i + 1, vectors.length));
      }
      int exponent = Math.getExponent(largest[i]);
      vectors[i] = Arrays.stream(vectors[i]).map(value -> Math.scalb(value, -exponent)).toArray();
    }
    return vectors;
  }

  private static Level checked(Workers workers, DistributedMatrix matrix, long[] labels) {
    Level level = Level.finest(workers, matrix, labels);
    InputChecks.requireSmoothable(level);
    return level;
  }

  /** Without symmetry, constants are not the left null vectors that decide consistency. */
  private static Optional<NullVectors> constants(Workers workers, Level level) {
    return level.symmetric()
        ? NullSpace.of(workers, level).map(NullVectors.class::cast)
        : Optional.empty();
  }

  /** Collective. Whether it is so, or its negative is. */
  boolean isLaplacianLike() {
    return level.isLaplacianLike(operator.scale());
  }

  /** The vector in the internal order. It may be the same array. */
  double[] toInternal(double[] vector) {
    return order == null ? vector : Permutations.select(vector, order);
  }

  /** The vector in the user's order. It may be the same array. */
  double[] toUser(double[] vector) {
    if (order == null) {
      return vector;
    }
    double[] restored = new double[vector.length];
    for (int row = 0; row < order.length; row++) {
      restored[order[row]] = vector[row];
    }
    return restored;
  }
}
