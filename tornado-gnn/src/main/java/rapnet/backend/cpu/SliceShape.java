package rapnet.backend.cpu;

import java.util.Arrays;

/**
 * How one slice is stored.
 *
 * @param runs the distance from a row to its column, for each run
 * @param width the number of gathered steps
 */
record SliceShape(int[] runs, int width, Kind kind) {
  private static final int[] NO_RUNS = {};
  private static final int[] DIAGONAL = {0};

  /** What the runs hold. */
  enum Kind {
    /** The runs hold all entries, and every row has one in each run, in the order of the runs. */
    SHIFTED,
    /** The runs hold all entries in owned columns. */
    STENCIL,
    /** The only run, if any, is the diagonal. */
    GATHERED
  }

  static SliceShape shifted(int[] runs) {
    return new SliceShape(runs, 0, Kind.SHIFTED);
  }

  static SliceShape stencil(int[] runs) {
    return new SliceShape(runs, 0, Kind.STENCIL);
  }

  /** {@code lengths} count each row's entries outside the diagonal run, if there is one. */
  static SliceShape gathered(boolean diagonalRun, int[] lengths, int first) {
    int[] runs = diagonalRun ? DIAGONAL : NO_RUNS;
    int longest = 0;
    long entries = 0;
    for (int row = first; row < first + Slices.HEIGHT; row++) {
      longest = Math.max(longest, lengths[row]);
      entries += lengths[row];
    }
    if ((longest - 4L) * Slices.HEIGHT <= 2 * entries) {
      return new SliceShape(runs, longest, Kind.GATHERED);
    }
    // One very long row would pad the whole slice to its length. So the slice gets the median
    // length, and the longer rows overflow.
    int[] sorted = Arrays.copyOfRange(lengths, first, first + Slices.HEIGHT);
    Arrays.sort(sorted);
    return new SliceShape(runs, Math.max(0, sorted[Slices.HEIGHT / 2]), Kind.GATHERED);
  }

  /**
   * Returns the run at that distance from the diagonal, or -1. The rows of a stencil list their
   * entries in the same order, so a guess is tried first.
   */
  static int find(int[] runs, int count, int distance, int guess) {
    if (guess < count && runs[guess] == distance) {
      return guess;
    }
    for (int run = 0; run < count; run++) {
      if (runs[run] == distance) {
        return run;
      }
    }
    return -1;
  }
}
