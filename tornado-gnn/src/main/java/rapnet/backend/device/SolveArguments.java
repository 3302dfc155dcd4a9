package rapnet.backend.device;

/**
 * The index of each argument of the solve's kernels. A vector or a matrix's values are named by
 * their {@link Region#address}. A thread serves one column of one row.
 *
 * <p>A launch of {@code ROWS} forms at most one sparse product, then takes its steps in order, and
 * then sums its dot products within each work-group. A step is {@code y = W (alpha x + beta z) + u}
 * for a diagonal {@code W}. A vector whose coefficient is zero is not read.
 */
public final class SolveArguments {
  /** The number of rows in a slice. It is the size of a warp, whose loads are then consecutive. */
  public static final int SLICE = 32;

  public static final int MOST_STEPS = 8;
  public static final int MOST_DOTS = 8;

  /** This address stands for the launch's sparse product as a step's {@code x}. */
  public static final int PRODUCT = Device.NONE - 1;

  /** The number of rows times the number of columns. */
  public static final int LENGTH = 0;

  /** The base-two logarithm of the number of columns. */
  public static final int SHIFT = 1;

  // These describe the product. A column number of OWNED or more refers to the ghosts.
  public static final int SLICE_STARTS = 2;
  public static final int COLUMNS = 3;
  public static final int VALUES = 4;
  public static final int OPERAND = 5;
  public static final int OWNED = 6;
  public static final int GHOSTS = 7;

  // Hubs are rows too long for a slice. A launch of HUBS leaves their sums among the doubles.
  public static final int HUB_OF_ROW = 8;
  public static final int HUB_STARTS = 9;
  public static final int HUB_SUMS = 10;

  public static final int STEP_COUNT = 11;
  public static final int DOT_COUNT = 12;
  public static final int GROUP_COUNT = 13;
  public static final int PARTIAL_SUMS = 14;

  // Each step has the addresses of y, x, z, W and u. Its coefficients are alpha for each column,
  // and then beta for each column.
  public static final int STEPS = 15;
  public static final int STEP_SIZE = 5;

  /** Each dot product's two vectors. */
  public static final int DOTS = STEPS + MOST_STEPS * STEP_SIZE;

  public static final int SIZE = DOTS + 2 * MOST_DOTS;

  private SolveArguments() {}
}
