package rapnet.sparse;

import java.util.Arrays;
import java.util.BitSet;

/** Finds an order of a rank's rows in which neighbours lie close together in memory. */
public final class LocalityOrder {
  // Vectors this short stay in the cache in any order.
  private static final int FEWEST_ROWS = 20_000;
  private static final int HUB_LENGTH = 1000;
  private static final int SAMPLES = 16;
  private static final int SAMPLE_ROWS = 256;
  private static final int ROWS_PER_CACHE_LINE = 16;

  private LocalityOrder() {}

  /** Whether consecutive rows seldom read the same cache lines of a vector. */
  public static boolean isScattered(CsrMatrix matrix) {
    int rows = matrix.rows();
    if (rows < FEWEST_ROWS) {
      return false;
    }
    long entries = 0;
    long lines = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      int first = rows / SAMPLES * sample;
      BitSet touched = new BitSet();
      for (int at = matrix.rowStart()[first]; at < matrix.rowStart()[first + SAMPLE_ROWS]; at++) {
        if (matrix.column()[at] < rows) {
          touched.set(matrix.column()[at] / ROWS_PER_CACHE_LINE);
          entries++;
        }
      }
      lines += touched.cardinality();
    }
    return lines > entries / 4;
  }

  /** Breadth first through each connected part; columns beyond the rows are passed over. */
  public static int[] breadthFirst(CsrMatrix matrix) {
    int rows = matrix.rows();
    int[] queue = new int[rows + 1];
    byte[] unseen = new byte[matrix.columns()];
    Arrays.fill(unseen, 0, rows, (byte) 1);
    int tail = 0;
    int seed = 0;
    for (int head = 0; head < rows; ) {
      if (head == tail) {
        while (unseen[seed] == 0) {
          seed++;
        }
        unseen[seed] = 0;
        queue[tail++] = seed;
      }
      int end = Math.min(tail, head + Prefetch.BATCH);
      Prefetch.columns(matrix, queue, head, end);
      tail = visit(matrix, unseen, queue, head, end, tail);
      head = end;
    }
    return Arrays.copyOf(queue, rows);
  }

  /** Queues the unseen neighbours of a stretch of the queue, and returns its new tail. */
  private static int visit(
      CsrMatrix matrix, byte[] unseen, int[] queue, int from, int to, int oldTail) {
    int[] start = matrix.rowStart();
    int[] column = matrix.column();
    int tail = oldTail;
    for (int head = from; head < to; head++) {
      int length = matrix.rowLength(queue[head]);
      // Going on from a hub would queue rows that have nothing else in common.
      int end = start[queue[head]] + (length > HUB_LENGTH ? 0 : length);
      for (int entry = start[queue[head]]; entry < end; entry++) {
        // A branch here would be mispredicted half of the time.
        int neighbour = column[entry];
        queue[tail] = neighbour;
        tail += unseen[neighbour];
        unseen[neighbour] = 0;
      }
    }
    return tail;
  }
}
