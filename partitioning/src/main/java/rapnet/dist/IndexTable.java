package rapnet.dist;

import java.util.Arrays;
import rapnet.sparse.LocalSize;

/**
 * A hash set of indices, which can number them in ascending order. It cannot hold Long.MIN_VALUE.
 */
public final class IndexTable {
  // Keys have their sign bit flipped, so that zero marks a free slot.
  private long[] keys = new long[16];
  private int[] numbers = new int[0];
  private int size;

  public void add(long index) {
    int slot = slotOf(flipped(index));
    if (keys[slot] == 0) {
      keys[slot] = flipped(index);
      size++;
      if (size > keys.length / 2) {
        grow();
      }
    }
  }

  /** Returns the indices sorted, and remembers each one's position for {@link #numberOf}. */
  public long[] numberAscending() {
    long[] sorted = new long[size];
    int found = 0;
    for (long key : keys) {
      if (key != 0) {
        sorted[found++] = flipped(key);
      }
    }
    Arrays.sort(sorted);
    numbers = new int[keys.length];
    for (int number = 0; number < size; number++) {
      numbers[slotOf(flipped(sorted[number]))] = number;
    }
    return sorted;
  }

  public int numberOf(long index) {
    int slot = slotOf(flipped(index));
    return keys[slot] == 0 ? -1 : numbers[slot];
  }

  private static long flipped(long index) {
    return index ^ Long.MIN_VALUE;
  }

  private int slotOf(long key) {
    int mask = keys.length - 1;
    int slot = (int) (((key ^ (key >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32) & mask;
    while (keys[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] old = keys;
    keys = new long[LocalSize.of(4L * old.length, "slots for remote indices")];
    for (long key : old) {
      if (key != 0) {
        keys[slotOf(key)] = key;
      }
    }
  }
}
