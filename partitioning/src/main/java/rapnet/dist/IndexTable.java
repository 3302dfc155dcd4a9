package rapnet.dist;

import java.util.Arrays;
import rapnet.sparse.LocalSize;

/**
 * A set of indices, which can number them in ascending order. It hashes words of 64 neighbouring
 * indices, so a dense set stays in the cache and has little to sort.
 */
public final class IndexTable {
  private static final int WORD_BITS = 6;

  // By slot. A slot without members is free.
  private long[] words = new long[16];
  private long[] members = new long[16];
  private int[] firstNumber = new int[0];
  private int used;

  public void add(long index) {
    int slot = slotOf(index >> WORD_BITS);
    long before = members[slot];
    words[slot] = index >> WORD_BITS;
    members[slot] = before | 1L << index;
    if (before == 0 && ++used > words.length / 2) {
      grow();
    }
  }

  /** Returns the indices sorted, and remembers each one's position for {@link #numberOf}. */
  public long[] numberAscending() {
    long[] ascending = new long[used];
    long size = 0;
    int found = 0;
    for (int slot = 0; slot < words.length; slot++) {
      if (members[slot] != 0) {
        ascending[found++] = words[slot];
        size += Long.bitCount(members[slot]);
      }
    }
    Arrays.sort(ascending);
    long[] sorted = new long[LocalSize.of(size, "remote indices")];
    firstNumber = new int[words.length];
    int number = 0;
    for (long word : ascending) {
      int slot = slotOf(word);
      firstNumber[slot] = number;
      for (long left = members[slot]; left != 0; left &= left - 1) {
        sorted[number++] = word << WORD_BITS | Long.numberOfTrailingZeros(left);
      }
    }
    return sorted;
  }

  public int numberOf(long index) {
    int slot = slotOf(index >> WORD_BITS);
    long bit = 1L << index;
    return (members[slot] & bit) == 0
        ? -1
        : firstNumber[slot] + Long.bitCount(members[slot] & (bit - 1));
  }

  private int slotOf(long word) {
    int mask = words.length - 1;
    int slot = (int) (((word ^ (word >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32) & mask;
    while (words[slot] != word && members[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldWords = words;
    long[] oldMembers = members;
    words = new long[LocalSize.of(4L * oldWords.length, "slots for remote indices")];
    members = new long[words.length];
    for (int old = 0; old < oldWords.length; old++) {
      if (oldMembers[old] != 0) {
        int slot = slotOf(oldWords[old]);
        words[slot] = oldWords[old];
        members[slot] = oldMembers[old];
      }
    }
  }
}
