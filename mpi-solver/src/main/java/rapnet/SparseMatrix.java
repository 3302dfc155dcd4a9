package rapnet;

import java.util.Arrays;
import java.util.function.Supplier;
import rapnet.analysis.InputChecks;
import rapnet.analysis.RigidBodyModes;
import rapnet.config.Agreement;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.EntryPattern;
import rapnet.dist.RowLayout;
import rapnet.solve.KnownModes;

/**
 * An immutable matrix of any shape. Each rank owns a run of rows: rank 0 the first, rank 1 the
 * next, and so on. A rank may own none.
 */
public final class SparseMatrix {

  private final Ranks ranks;
  private final EntryPattern pattern;
  private final double[] value;
  private final KnownModes modes;

  private SparseMatrix(Ranks ranks, EntryPattern pattern, double[] value, KnownModes modes) {
    this.ranks = ranks;
    this.pattern = pattern;
    this.value = value;
    this.modes = modes;
  }

  /**
   * Collective. Copies this rank's rows from compressed sparse row form. A row's entries may come
   * in any order, and those that share a column are summed.
   *
   * @param columns the number of columns, the same on every rank
   * @param rowStart where each of this rank's rows begins in the other two arrays, from 0, and then
   *     where the last one ends; anything beyond that is ignored
   * @param column each entry's global column
   * @param value each entry's value, which must be finite
   * @throws InvalidInputException on every rank, if any rank's arrays are at fault
   */
  public static SparseMatrix fromRows(
      Ranks ranks, long columns, int[] rowStart, long[] column, double[] value) {
    return of(
        ranks,
        columns,
        () -> EntryPattern.ofRows(ranks.comm(), columns, rowStart.clone(), column.clone()),
        value);
  }

  /**
   * Collective. Copies entries that may lie in any rank's rows, as a finite element code assembles
   * them. Those that share a place are summed.
   *
   * @param ownedRows the length of this rank's run of rows
   * @param columns the number of columns, the same on every rank
   * @param row each entry's global row, from 0
   * @param column each entry's global column, from 0
   * @throws InvalidInputException on every rank, if any rank's arrays are at fault
   */
  public static SparseMatrix fromTriplets(
      Ranks ranks, int ownedRows, long columns, long[] row, long[] column, double[] value) {
    return of(
        ranks,
        columns,
        () -> EntryPattern.ofTriplets(ranks.comm(), ownedRows, columns, row, column),
        value);
  }

  private static SparseMatrix of(
      Ranks ranks, long columns, Supplier<EntryPattern> places, double[] value) {
    return RapnetException.translating(
        () -> {
          Agreement.require(ranks.comm(), columns, "the number of columns");
          EntryPattern pattern = places.get();
          return new SparseMatrix(ranks, pattern, pattern.arrange(value.clone()), KnownModes.NONE);
        });
  }

  /**
   * Collective. The same entries and attached vectors with other values, in the order in which the
   * first ones were given. That is much quicker than making a new matrix.
   *
   * @throws InvalidInputException on every rank, if any rank's values are too few or not finite
   */
  public SparseMatrix withValues(double[] value) {
    ranks.requireOpen();
    return new SparseMatrix(
        ranks, pattern, RapnetException.translating(() -> pattern.arrange(value.clone())), modes);
  }

  /**
   * Collective. The same matrix, with vectors that it maps to zero. Solutions are then orthogonal
   * to them, and for a symmetric matrix a right-hand side that is not is {@link
   * StopReason#INCONSISTENT}. Constants on the parts of a symmetric matrix are found without this.
   *
   * @param vectors this rank's part of each; they need not be orthogonal, and are checked at set-up
   */
  public SparseMatrix withNullSpace(double[]... vectors) {
    return with(modes.withNullVectors(checkedCopy(vectors, "null vector")));
  }

  /**
   * Collective. The same matrix as that of a vector PDE, which {@link LinearSolver} then solves by
   * smoothed aggregation. Without vectors, it uses one constant for each unknown of a node; it also
   * adds those to rotations that are given alone.
   *
   * @param blockSize how many consecutive rows are one node; a rank's run may end inside one
   * @param vectors this rank's part of those that the matrix would map to zero but for its boundary
   *     conditions, such as the rigid-body modes; they need not be orthogonal
   * @throws InvalidInputException on every rank, if the rows do not make whole nodes or a length is
   *     wrong
   */
  public SparseMatrix withNearNullSpace(int blockSize, double[]... vectors) {
    double[][] copy = checkedCopy(vectors, "near-null vector");
    return RapnetException.translating(
        () -> {
          InputChecks.requireNodes(layout(), blockSize, copy);
          return with(modes.withNearNull(blockSize, copy));
        });
  }

  /**
   * Collective. This rank's part of the translations and rotations of a body's nodes, for {@link
   * #withNearNullSpace}, and for {@link #withNullSpace} if the body floats.
   *
   * @param dimensions 2 or 3, which is also the number of rows of each node
   * @param coordinates one for each of this rank's rows, in the order of the displacements: {@code
   *     x0, y0, z0, x1, ...}
   * @throws InvalidInputException on every rank, if a size does not fit or a value is not finite
   */
  public double[][] rigidBodyModes(int dimensions, double[] coordinates) {
    ranks.requireOpen();
    return RapnetException.translating(
        () -> {
          Agreement.require(ranks.comm(), dimensions, "the number of dimensions");
          InputChecks.requireShape(layout(), new double[][] {coordinates}, "vector of coordinates");
          return RigidBodyModes.of(layout(), dimensions, coordinates);
        });
  }

  /** The number of rows on all ranks together. Not collective. */
  public long rows() {
    return layout().total();
  }

  /** The number of columns. Not collective. */
  public long columns() {
    return pattern.columns();
  }

  /** The global index of this rank's first row. Not collective. */
  public long firstRow() {
    return layout().first();
  }

  /** The number of this rank's rows. Not collective. */
  public int ownedRows() {
    return layout().owned();
  }

  /**
   * Collective. This rank's part of the product of a square matrix with a vector.
   *
   * @throws InvalidInputException on every rank, if the matrix is not square or a length is wrong
   */
  public double[] multiply(double[] x) {
    return RapnetException.translating(
        () -> {
          DistributedMatrix matrix = square();
          InputChecks.requireShape(layout(), new double[][] {x}, "vector");
          return matrix.multiply(x);
        });
  }

  Ranks ranks() {
    return ranks;
  }

  RowLayout layout() {
    return pattern.rows();
  }

  KnownModes modes() {
    return modes;
  }

  /** Collective. The internal form, with duplicates summed. */
  DistributedMatrix over(RowLayout columnLayout) {
    return pattern.over(columnLayout, value);
  }

  /** Collective. */
  DistributedMatrix square() {
    ranks.requireOpen();
    InputChecks.requireSquare(rows(), columns());
    return over(layout());
  }

  private SparseMatrix with(KnownModes other) {
    return new SparseMatrix(ranks, pattern, value, other);
  }

  private double[][] checkedCopy(double[][] vectors, String what) {
    ranks.requireOpen();
    return RapnetException.translating(
        () -> {
          InputChecks.requireShape(layout(), vectors, what);
          return Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new);
        });
  }
}
