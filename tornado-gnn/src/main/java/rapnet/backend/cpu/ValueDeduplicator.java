package rapnet.backend.cpu;

import java.util.Arrays;

/**
 * Stores the values of consecutive steps of {@link Slices}. A step that equals a recent one, as a
 * small hash table finds, points to that step's values instead.
 */
final class ValueDeduplicator {
  private static final int HEIGHT = Slices.HEIGHT;
  private static final int HASH_BITS = 6;
  // After this many new steps in a row, repeats are unlikely and the search stops.
  private static final int MOST_MISSES = 96;

  private final Slices slices;
  private final double[] recent = new double[HEIGHT << HASH_BITS];
  private final int[] recentStart = new int[1 << HASH_BITS];
  private int step;
  private int free;
  private int misses;

  /** Starts at that slice. The array of values has room even if no step repeats. */
  ValueDeduplicator(Slices slices, int firstSlice) {
    this.slices = slices;
    step = slices.firstStep(firstSlice);
    free = step * HEIGHT;
    Arrays.fill(recentStart, -1);
  }

  void add(double[] values, int length) {
    if (misses >= MOST_MISSES) {
      append(values, 0, length);
      return;
    }
    for (int from = 0; from < length; from += HEIGHT) {
      int hash = hashOf(values, from);
      int kept = hash * HEIGHT;
      if (recentStart[hash] >= 0 && matches(values, from, kept)) {
        slices.valueStart()[step++] = recentStart[hash];
        misses = 0;
      } else {
        System.arraycopy(values, from, recent, kept, HEIGHT);
        recentStart[hash] = free;
        append(values, from, HEIGHT);
        misses++;
      }
    }
  }

  private void append(double[] values, int from, int length) {
    slices.value().store(values, from, length, free);
    for (int end = free + length; free < end; free += HEIGHT) {
      slices.valueStart()[step++] = free;
    }
  }

  private boolean matches(double[] values, int from, int kept) {
    long differences = 0;
    for (int lane = 0; lane < HEIGHT; lane++) {
      differences |=
          Double.doubleToRawLongBits(values[from + lane])
              ^ Double.doubleToRawLongBits(recent[kept + lane]);
    }
    return differences == 0;
  }

  /** Three lanes tell most steps apart, and a collision only loses a repeat. */
  private static int hashOf(double[] values, int from) {
    long mixed =
        Double.doubleToRawLongBits(values[from])
            + 31 * Double.doubleToRawLongBits(values[from + HEIGHT / 2])
            + 961 * Double.doubleToRawLongBits(values[from + HEIGHT - 1]);
    return (int) (((mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - HASH_BITS));
  }
}
