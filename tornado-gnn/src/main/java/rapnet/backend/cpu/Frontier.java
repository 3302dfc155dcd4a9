package rapnet.backend.cpu;

import rapnet.threads.Workers;

/**
 * How far into its operand a product has read after each group of rows. With a block of columns,
 * each gathered row is a cache line of its own, and the processor cannot foresee them. Reading the
 * newly reached rows in order first lets it stream them.
 */
record Frontier(int[] reached) {
  private static final int GROUP_SLICES = RowList.GROUP_ROWS / Slices.HEIGHT;

  static Frontier of(Workers workers, Slices slices) {
    int count = slices.start().length - 1;
    int[] reached = new int[Math.ceilDiv(count, GROUP_SLICES) + 1];
    workers.forEachBlock(
        reached.length - 1,
        256,
        (from, to, _) -> {
          for (int group = from; group < to; group++) {
            int end = slices.start()[Math.min(count, (group + 1) * GROUP_SLICES)];
            int farthest = 0;
            for (int at = slices.start()[group * GROUP_SLICES]; at < end; at++) {
              farthest = Math.max(farthest, slices.column()[at]);
            }
            reached[group + 1] = farthest;
          }
        });
    for (int group = 1; group < reached.length; group++) {
      reached[group] = Math.max(reached[group], reached[group - 1]);
    }
    return new Frontier(reached);
  }

  /** Loads the rows of {@code x} that those rows of the matrix are the first to reach. */
  void advance(Numbers x, int from, int to) {
    x.prefetch(
        reached[from / RowList.GROUP_ROWS] * Numbers.PERIOD,
        reached[Math.ceilDiv(to, RowList.GROUP_ROWS)] * Numbers.PERIOD);
  }
}
