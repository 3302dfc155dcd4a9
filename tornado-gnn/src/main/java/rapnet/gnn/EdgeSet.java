package rapnet.gnn;

import java.util.Arrays;

/**
 * The entries of one matrix as edges, in the matrix's order. Entry (i, j) is the edge from j to i.
 *
 * @param rowStart where each target node's edges begin; targets are counted within their level
 * @param source the graph's local number of each edge's source
 */
public record EdgeSet(EdgeKind kind, int[] rowStart, int[] source, float[] value) {
  public int size() {
    return source.length;
  }

  /** Each edge's row, plus {@code firstNode}. */
  public int[] targets(int firstNode) {
    int[] targets = new int[size()];
    for (int row = 0; row < rowStart.length - 1; row++) {
      Arrays.fill(targets, rowStart[row], rowStart[row + 1], firstNode + row);
    }
    return targets;
  }
}
