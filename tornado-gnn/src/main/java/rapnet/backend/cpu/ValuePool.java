package rapnet.backend.cpu;

import java.util.Arrays;

/** Stores the values of consecutive steps, each distinct step once if it recurs soon enough. */
final class ValuePool {
  private static final int HEIGHT = Slices.HEIGHT;
  private static final int PLACE_BITS = 6;
  // Where this many steps in a row were new, the rest are not looked up.
  private static final int PATIENCE = 96;

  private final Slices slices;
  private final double[] recent = new double[HEIGHT << PLACE_BITS];
  private final int[] recentStart = new int[1 << PLACE_BITS];
  private int step;
  private int free;
  private int misses;

  /** For the steps from that slice on, which have room to be all distinct. */
  ValuePool(Slices slices, int firstSlice) {
    this.slices = slices;
    step = slices.firstStep(firstSlice);
    free = step * HEIGHT;
    Arrays.fill(recentStart, -1);
  }

  void add(double[] values, int length) {
    if (misses >= PATIENCE) {
      append(values, 0, length);
      return;
    }
    for (int from = 0; from < length; from += HEIGHT) {
      int place = placeOf(values, from);
      int kept = place * HEIGHT;
      if (recentStart[place] >= 0 && matches(values, from, kept)) {
        slices.valueStart()[step++] = recentStart[place];
        misses = 0;
      } else {
        System.arraycopy(values, from, recent, kept, HEIGHT);
        recentStart[place] = free;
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

  private static int placeOf(double[] values, int from) {
    long mixed = 0;
    for (int lane = 0; lane < HEIGHT; lane++) {
      mixed = Long.rotateLeft(mixed, 5) + Double.doubleToRawLongBits(values[from + lane]);
    }
    return (int) (((mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - PLACE_BITS));
  }
}
