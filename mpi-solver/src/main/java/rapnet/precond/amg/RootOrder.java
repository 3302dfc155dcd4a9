package rapnet.precond.amg;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.sparse.Permutations;

/**
 * The fixed order in which rows may become roots. Labels are cut into blocks: index order within a
 * block keeps aggregates regular on grids, and a shuffled order of blocks shortens the chains of
 * decisions that wait on other ranks.
 */
record RootOrder(int blockBits) {
  private static final int FINEST_BLOCK_BITS = 12;
  private static final int WIDEST_BLOCK_BITS = 30;

  /** Labels are sparser on coarser levels, so the blocks widen. */
  static RootOrder atDepth(int depth) {
    return new RootOrder(Math.min(WIDEST_BLOCK_BITS, FINEST_BLOCK_BITS + 3 * depth));
  }

  /** Distinct labels get distinct, non-negative priorities. The lowest goes first. */
  long priority(long label) {
    int bits = 62 - blockBits;
    long mask = (1L << bits) - 1;
    // Each step is a bijection on numbers of that many bits.
    long block = ((label >>> blockBits) * 0x9E3779B97F4A7C15L) & mask;
    block = ((block ^ (block >>> (bits / 2))) * 0xBF58476D1CE4E5B9L) & mask;
    return (block << blockBits) | (label & ((1L << blockBits) - 1));
  }

  /** The rows by priority. Only the blocks are compared, since a block is in label order. */
  int[] sort(long[] labels) {
    int[] byLabel = ascending(labels);
    IntStream.Builder boundaries = IntStream.builder();
    for (int i = 0; i < byLabel.length; i = endOfBlock(labels, byLabel, i)) {
      boundaries.add(i);
    }
    int[] runStart = boundaries.add(byLabel.length).build().toArray();
    long[] runPriority = new long[runStart.length - 1];
    Arrays.setAll(runPriority, run -> priority(labels[byLabel[runStart[run]]]));
    int[] rows = new int[byLabel.length];
    int filled = 0;
    for (int run : Permutations.sorting(runPriority)) {
      System.arraycopy(byLabel, runStart[run], rows, filled, runStart[run + 1] - runStart[run]);
      filled += runStart[run + 1] - runStart[run];
    }
    return rows;
  }

  private int endOfBlock(long[] labels, int[] byLabel, int first) {
    long block = labels[byLabel[first]] >>> blockBits;
    int low = first;
    int high = byLabel.length;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (labels[byLabel[middle]] >>> blockBits == block) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** Labels are distinct, so those that fill a range, as the finest do, need no sorting. */
  private static int[] ascending(long[] labels) {
    long lowest = Long.MAX_VALUE;
    long highest = 0;
    for (long label : labels) {
      lowest = label < lowest ? label : lowest;
      highest = label > highest ? label : highest;
    }
    if (highest - lowest + 1 != labels.length) {
      return Permutations.sorting(labels);
    }
    int[] rows = new int[labels.length];
    for (int row = 0; row < rows.length; row++) {
      rows[(int) (labels[row] - lowest)] = row;
    }
    return rows;
  }
}
