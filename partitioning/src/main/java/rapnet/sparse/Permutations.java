package rapnet.sparse;

import rapnet.threads.Workers;

/** Reordering of arrays. An order lists, for each new position, the old one. */
public final class Permutations {
  private static final int RADIX_BITS = 11;
  private static final int BLOCK = 1 << 16;

  private Permutations() {}

  public static int[] identity(int length) {
    int[] order = new int[length];
    for (int i = 0; i < length; i++) {
      order[i] = i;
    }
    return order;
  }

  public static int[] inverse(int[] order) {
    int[] position = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      position[order[i]] = i;
    }
    return position;
  }

  public static int[] select(int[] values, int[] order) {
    int[] selected = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      selected[i] = values[order[i]];
    }
    return selected;
  }

  public static long[] select(long[] values, int[] order) {
    long[] selected = new long[order.length];
    for (int i = 0; i < order.length; i++) {
      selected[i] = values[order[i]];
    }
    return selected;
  }

  public static double[] select(double[] values, int[] order) {
    double[] selected = new double[order.length];
    select(values, order, 0, order.length, selected);
    return selected;
  }

  public static double[] select(Workers workers, double[] values, int[] order) {
    double[] selected = new double[order.length];
    workers.forEachBlock(
        order.length, BLOCK, (from, to, _) -> select(values, order, from, to, selected));
    return selected;
  }

  private static void select(double[] values, int[] order, int from, int to, double[] selected) {
    for (int i = from; i < to; i++) {
      selected[i] = values[order[i]];
    }
  }

  /** Undoes {@code select} by an order that lists every position. */
  public static double[] restore(Workers workers, double[] selected, int[] order) {
    double[] values = new double[order.length];
    workers.forEachBlock(
        order.length,
        BLOCK,
        (from, to, _) -> {
          for (int i = from; i < to; i++) {
            values[order[i]] = selected[i];
          }
        });
    return values;
  }

  /** The stable order that sorts non-negative keys. */
  public static int[] sorting(long[] keys) {
    boolean sorted = true;
    long usedBits = 0;
    for (int i = 0; i < keys.length; i++) {
      sorted &= i == 0 || keys[i - 1] <= keys[i];
      usedBits |= keys[i];
    }
    int[] order = identity(keys.length);
    if (sorted) {
      return order;
    }
    int[] digit = new int[keys.length];
    for (int shift = 0; shift < Long.SIZE && usedBits >>> shift != 0; shift += RADIX_BITS) {
      for (int i = 0; i < keys.length; i++) {
        digit[i] = (int) (keys[order[i]] >>> shift) & ((1 << RADIX_BITS) - 1);
      }
      order = select(order, Buckets.of(digit, 1 << RADIX_BITS).item());
    }
    return order;
  }
}
