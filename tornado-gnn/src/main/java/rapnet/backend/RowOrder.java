package rapnet.backend;

import java.util.concurrent.atomic.AtomicBoolean;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * The order in which a back end stores a level's rows. Sliced ELLPACK pads all rows of a slice to
 * one length, so rows of like length are put together. A row moves only within its window of
 * consecutive rows, which keeps the locality of the caller's numbering.
 *
 * @param row the caller's row at each stored position
 * @param position the inverse of {@code row}
 * @param entries the number of entries in the matrix that the order was made for
 * @param height the number of rows in a slice
 * @param window the number of rows in a window
 * @param unmoved whether every row is stored at its own number
 */
public record RowOrder(
    int[] row, int[] position, int entries, int height, int window, boolean unmoved)
    implements Backend.Space {
  private static final int WINDOW = 512;
  // A hub is a row far longer than the mean. Hubs are too rare to fill slices from a narrow window.
  private static final int WINDOW_WITH_HUBS = 2048;
  private static final int HUB_LENGTH_OVER_MEAN = 8;
  private static final int LENGTH_CLASSES = 128;

  /** Sorts the rows by length in each window where that saves much padding. */
  public static RowOrder byLength(Workers workers, CsrMatrix matrix, int height) {
    int[] row = new int[matrix.rows()];
    int[] position = new int[matrix.rows()];
    int window = hasHubs(matrix) ? WINDOW_WITH_HUBS : WINDOW;
    AtomicBoolean moved = new AtomicBoolean();
    workers.forEachBlock(
        row.length,
        window,
        (from, to, _) -> {
          boolean sorts = padsMuch(matrix, height, from, to);
          int[] order = sorts ? longestFirst(matrix, from, to) : Permutations.identity(to - from);
          for (int i = 0; i < order.length; i++) {
            row[from + i] = from + order[i];
            position[from + order[i]] = from + i;
          }
          if (sorts && !moved.get()) {
            moved.set(true);
          }
        });
    return new RowOrder(row, position, matrix.entries(), height, window, !moved.get());
  }

  public int rows() {
    return row.length;
  }

  public int paddedRows() {
    return Math.ceilDiv(row.length, height) * height;
  }

  private static boolean hasHubs(CsrMatrix matrix) {
    int[] start = matrix.rowStart();
    int longest = 0;
    for (int row = 1; row < start.length; row++) {
      longest = Math.max(longest, start[row] - start[row - 1]);
    }
    return (long) longest * matrix.rows() > (long) HUB_LENGTH_OVER_MEAN * matrix.entries();
  }

  private static boolean padsMuch(CsrMatrix matrix, int height, int from, int to) {
    long padded = 0;
    for (int first = from; first < to; first += height) {
      int longest = 0;
      for (int row = first; row < Math.min(to, first + height); row++) {
        longest = Math.max(longest, matrix.rowLength(row));
      }
      padded += (long) longest * height;
    }
    return padded > 1.1 * (matrix.rowStart()[to] - matrix.rowStart()[from]);
  }

  private static int[] longestFirst(CsrMatrix matrix, int from, int to) {
    int[] lengthClass = new int[to - from];
    for (int row = from; row < to; row++) {
      lengthClass[row - from] = Math.max(0, LENGTH_CLASSES - 1 - classOf(matrix.rowLength(row)));
    }
    return Buckets.of(lengthClass, LENGTH_CLASSES).item();
  }

  /** Gives each length below 32 a class of its own, and each doubling above that eight classes. */
  private static int classOf(int length) {
    return length < 32
        ? length
        : 32 + ((Float.floatToRawIntBits(length) - Float.floatToRawIntBits(32)) >> 20);
  }
}
