package rapnet.sparse;

import rapnet.threads.Workers;

/**
 * Finds the connected components of one rank's part of a matrix, by union-find over its non-zero
 * entries.
 */
public final class LocalComponents {
  private static final int BLOCK_ROWS = 1024;

  private LocalComponents() {}

  /**
   * The component of each column, numbered from zero. A ghost column that no row is joined to gets
   * -1.
   *
   * @param mirrored whether every link is stored in both of its rows
   */
  public static int[] of(Workers workers, CsrMatrix matrix, boolean mirrored) {
    int[] parent = new int[matrix.columns()];
    workers.forEachBlock(
        parent.length,
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int node = from; node < to; node++) {
            parent[node] = node < matrix.rows() ? earlierNeighbour(matrix, node) : node;
          }
        });
    // If neighbours have close numbers, one link from each row often joins everything.
    if (flatten(parent) > 1) {
      boolean[] straddles = new boolean[Math.ceilDiv(matrix.rows(), BLOCK_ROWS)];
      workers.forEachBlock(
          matrix.rows(),
          BLOCK_ROWS,
          (from, to, _) -> straddles[from / BLOCK_ROWS] = straddles(matrix, parent, from, to));
      // With mirrored links, the rows of one component can be skipped. The middle entry probably
      // lies in the largest.
      int skipped = mirrored && matrix.entries() > 0 ? matrix.column()[matrix.entries() / 2] : -1;
      for (int from = 0; from < matrix.rows(); from += BLOCK_ROWS) {
        if (straddles[from / BLOCK_ROWS]) {
          join(matrix, parent, skipped, from, Math.min(matrix.rows(), from + BLOCK_ROWS));
        }
      }
    }
    return number(parent, matrix.rows());
  }

  /** A neighbour with a lower number, or the row itself if it has none. */
  private static int earlierNeighbour(CsrMatrix matrix, int row) {
    int[] column = matrix.column();
    int end = matrix.rowStart()[row + 1];
    for (int entry = matrix.rowStart()[row]; entry < end; entry++) {
      if (column[entry] < row && matrix.value()[entry] != 0) {
        return column[entry];
      }
    }
    return row;
  }

  /** Points each node at its root, and counts the roots. A parent precedes its children. */
  private static int flatten(int[] parent) {
    int roots = 0;
    for (int node = 0; node < parent.length; node++) {
      roots += parent[node] == node ? 1 : 0;
      parent[node] = parent[parent[node]];
    }
    return roots;
  }

  /** Whether these rows and their neighbours have more than one root. */
  private static boolean straddles(CsrMatrix matrix, int[] root, int from, int to) {
    int[] column = matrix.column();
    int differences = 0;
    for (int row = from; row < to && differences == 0; row++) {
      differences = root[row] ^ root[from];
    }
    int end = matrix.rowStart()[to];
    for (int entry = matrix.rowStart()[from]; entry < end && differences == 0; entry++) {
      differences = root[column[entry]] ^ root[from];
    }
    return differences != 0;
  }

  private static void join(CsrMatrix matrix, int[] parent, int skipped, int from, int to) {
    int[] start = matrix.rowStart();
    int[] column = matrix.column();
    for (int row = from; row < to; row++) {
      int root = find(parent, row);
      if (skipped >= 0 && root == find(parent, skipped)) {
        continue;
      }
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        int above = parent[column[entry]];
        if (parent[above] != root && matrix.value()[entry] != 0) {
          int other = find(parent, above);
          parent[Math.max(root, other)] = Math.min(root, other);
          root = Math.min(root, other);
        }
      }
    }
  }

  private static int find(int[] parent, int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** A parent precedes its children, so it already holds its component's number. */
  private static int[] number(int[] parent, int rows) {
    int components = 0;
    for (int node = 0; node < parent.length; node++) {
      if (parent[node] != node) {
        parent[node] = parent[parent[node]];
      } else {
        parent[node] = node < rows ? components++ : -1;
      }
    }
    return parent;
  }
}
