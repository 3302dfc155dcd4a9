package rapnet.sparse;

/**
 * Loads scattered rows into the cache ahead of their use. A loop over a row ends on a branch that
 * waits for memory, so the processor fetches such rows one by one. The loops here have no such
 * branch, so it fetches many at once.
 */
public final class Prefetch {
  /** This many rows fit the first-level cache. */
  public static final int BATCH = 128;

  private static final int VALUES_A_LINE = 8;

  // Written only so that the compiler keeps the loads.
  @SuppressWarnings("unused")
  private static long sink;

  private Prefetch() {}

  /** Loads the column numbers of {@code rows[from]} up to {@code rows[to]}. */
  public static void columns(CsrMatrix matrix, int[] rows, int from, int to) {
    int[] start = matrix.rowStart();
    int[] column = matrix.column();
    long sum = 0;
    for (int i = from; i < to && column.length > 0; i++) {
      sum += column[first(start, rows[i], column.length)] + column[last(start, rows[i])];
    }
    keep(sum);
  }

  /** Loads the values of {@code rows[from]} up to {@code rows[to]}. */
  public static void values(CsrMatrix matrix, int[] rows, int from, int to) {
    int[] start = matrix.rowStart();
    double[] value = matrix.value();
    long sum = 0;
    for (int i = from; i < to && value.length > 0; i++) {
      sum += Double.doubleToRawLongBits(value[first(start, rows[i], value.length)]);
      sum += Double.doubleToRawLongBits(value[last(start, rows[i])]);
    }
    keep(sum);
  }

  /** Loads those rows' part of an array that has a byte for each entry. */
  public static void marks(CsrMatrix matrix, byte[] marks, int[] rows, int from, int to) {
    int[] start = matrix.rowStart();
    long sum = 0;
    for (int i = from; i < to && marks.length > 0; i++) {
      sum += marks[first(start, rows[i], marks.length)];
    }
    keep(sum);
  }

  /** Loads consecutive rows, for a loop that will take them out of order. */
  public static void stretch(CsrMatrix matrix, int from, int to) {
    int[] column = matrix.column();
    double[] value = matrix.value();
    long sum = 0;
    for (int at = matrix.rowStart()[from]; at < matrix.rowStart()[to]; at += VALUES_A_LINE) {
      sum += column[at] + Double.doubleToRawLongBits(value[at]);
    }
    keep(sum);
  }

  private static int first(int[] start, int row, int length) {
    return Math.min(start[row], length - 1);
  }

  private static int last(int[] start, int row) {
    return Math.max(start[row + 1] - 1, 0);
  }

  /** Uses the sum but almost never stores it, since threads would contend for the cache line. */
  public static void keep(long sum) {
    if (sum == Long.MIN_VALUE + 1) {
      sink = sum;
    }
  }
}
