package rapnet.backend.cpu;

import java.lang.foreign.MemorySegment;
import rapnet.backend.Backend;
import rapnet.backend.Precision;

/**
 * An array of one precision, with the kernels that write to it. The build generates {@link Floats}
 * from {@link Doubles}.
 *
 * <p>Each kernel is short and covers one block of rows, so that the JIT compiles it early and the
 * block is still in the cache for the next kernel. Bounds are multiples of {@link #PERIOD}.
 *
 * <p>A row's columns lie side by side, so entry {@code i} always belongs to the same column as
 * entry {@code i + PERIOD}. Coefficients and partial sums are therefore arrays of one period, and
 * the same kernel serves one column and a block of columns.
 */
sealed interface Numbers permits Floats, Doubles {
  int PERIOD = Backend.BLOCK_COLUMNS;
  int PERIOD_BITS = Integer.numberOfTrailingZeros(PERIOD);

  static Numbers allocate(Precision precision, int length) {
    return switch (precision) {
      case SINGLE -> new Floats(new float[length]);
      case DOUBLE -> new Doubles(new double[length]);
    };
  }

  Precision precision();

  int length();

  double get(int index);

  void set(int index, double value);

  void zero(int from, int to);

  /** Brings those entries into the cache. */
  void prefetch(int from, int to);

  /**
   * Sets {@code length} entries, from {@code at} on, to those of {@code values} from {@code first}.
   */
  void store(double[] values, int first, int length, int at);

  /** Copies from an array of either precision. The bounds need not be multiples of the period. */
  void copy(Numbers source, int from, int to);

  /** {@code this = alpha x}. */
  void scale(Numbers alpha, Numbers x, int from, int to);

  /** {@code this = alpha x + beta this}. */
  void combine(Numbers alpha, Numbers x, Numbers beta, int from, int to);

  /** Adds each {@code x[i] y[i]} to the partial sum at {@code offset + i % PERIOD}. */
  void accumulate(int offset, Numbers x, Numbers y, int from, int to);

  /** The sum of every {@code stride}-th entry, in order. */
  double total(int from, int to, int stride);

  /** Fills one period with each column's coefficient. */
  void repeat(double[] byColumn, int columns);

  /** {@code this = W x} for a diagonal {@code W}. The bounds count rows. */
  void weigh(Numbers weights, Numbers x, int from, int to, int columns);

  /** {@code this = x + W this} for a diagonal {@code W}. The bounds count rows. */
  void relax(Numbers weights, Numbers x, int from, int to, int columns);

  /** {@code this = base + sign A x}. The bounds count rows. */
  void addProduct(Product product, int from, int to, int columns);

  /** Adds {@code sign A x} to some of the listed rows. The bounds are places in the list. */
  void addRowProducts(RowList a, int from, int to, int sign, Numbers x, int columns);

  /** Gathers the given rows of {@code x} into this array, and copies it to a send buffer. */
  void export(Numbers x, int[] rows, int columns, MemorySegment target);

  /** Fills the whole array from a receive buffer. */
  void load(MemorySegment source);
}
