package rapnet.sparse;

import java.util.Arrays;

/**
 * The reverse Cuthill-McKee order (George and Liu, 1981), which draws a symmetric pattern towards
 * its diagonal. Ties go by the rows' labels, so the result does not depend on the order in which
 * they are stored.
 */
public final class CuthillMcKee {
  // Each sweep starts where the one before ended, which soon finds a pseudo-peripheral node.
  private static final int SWEEPS = 3;

  private final CsrMatrix matrix;
  private final int[] label;
  private final int[] byLabel;
  private final int[] queue;
  private final byte[] lastSweep;
  private final long[] found;

  private CuthillMcKee(CsrMatrix matrix, int[] label) {
    this.matrix = matrix;
    this.label = label;
    byLabel = Permutations.inverse(label);
    queue = new int[label.length];
    lastSweep = new byte[label.length];
    found = new long[label.length];
  }

  /** The rows in their new order. {@code label} numbers them from zero, in any order. */
  public static int[] reversed(CsrMatrix matrix, int[] label) {
    CuthillMcKee search = new CuthillMcKee(matrix, label);
    int placed = 0;
    for (int row : search.byLabel) {
      if (search.lastSweep[row] == 0) {
        int end = search.sweep(row, placed, (byte) 1);
        for (byte sweep = 2; sweep <= SWEEPS; sweep++) {
          end = search.sweep(search.queue[end - 1], placed, sweep);
        }
        placed = end;
      }
    }
    int[] order = new int[label.length];
    Arrays.setAll(order, place -> search.queue[order.length - 1 - place]);
    return order;
  }

  /** Queues the seed's connected part from {@code first} on, and returns where it ends. */
  private int sweep(int seed, int first, byte mark) {
    int[] start = matrix.rowStart();
    int[] column = matrix.column();
    int tail = first;
    queue[tail++] = seed;
    lastSweep[seed] = mark;
    for (int head = first; head < tail; head++) {
      int count = 0;
      int end = start[queue[head] + 1];
      for (int entry = start[queue[head]]; entry < end; entry++) {
        int neighbour = column[entry];
        if (lastSweep[neighbour] != mark) {
          lastSweep[neighbour] = mark;
          found[count++] = (long) matrix.rowLength(neighbour) << Integer.SIZE | label[neighbour];
        }
      }
      Arrays.sort(found, 0, count);
      for (int i = 0; i < count; i++) {
        queue[tail++] = byLabel[(int) found[i]];
      }
    }
    return tail;
  }
}
