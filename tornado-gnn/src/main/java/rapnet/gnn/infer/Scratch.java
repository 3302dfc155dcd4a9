package rapnet.gnn.infer;

import rapnet.gnn.EdgeSet;

/** One thread's buffers for a block of nodes and a batch of its edges. They fit in the cache. */
record Scratch(
    float[] targets,
    float[] sums,
    float[] first,
    float[] second,
    int[] target,
    int[] zeros,
    DistinctValues distinct) {
  static final int NODES = 64;
  static final int EDGES = 64;

  static Scratch of(int width) {
    int rows = Math.max(NODES, EDGES);
    return new Scratch(
        new float[NODES * 2 * width],
        new float[NODES * 2 * width],
        new float[rows * width],
        new float[rows * width],
        new int[EDGES],
        new int[rows],
        new DistinctValues(EDGES));
  }

  /** Handles up to {@link #EDGES} edges, whose rows within the block are in {@code target}. */
  @FunctionalInterface
  interface EdgeBatchAction {
    void run(int firstEdge, int count);
  }

  /** Takes the edges of a block of nodes in batches, so that a long row needs no larger buffers. */
  void forEachBatch(EdgeSet edges, int from, int to, EdgeBatchAction body) {
    int[] rowStart = edges.rowStart();
    int row = from;
    for (int firstEdge = rowStart[from]; firstEdge < rowStart[to]; firstEdge += EDGES) {
      int count = Math.min(EDGES, rowStart[to] - firstEdge);
      for (int edge = 0; edge < count; edge++) {
        while (rowStart[row + 1] <= firstEdge + edge) {
          row++;
        }
        target[edge] = row - from;
      }
      body.run(firstEdge, count);
    }
  }
}
