package rapnet.app.gallery;

import java.util.Arrays;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.random.RandomBits;
import rapnet.sparse.Buckets;
import rapnet.threads.Workers;

/** Turns a list of edges, which every rank holds whole, into a matrix whose rows sum to zero. */
final class GraphLaplacian {
  static final Weights UNIT = (_, _) -> 1;

  private GraphLaplacian() {}

  /** The weight of one direction of an edge. */
  @FunctionalInterface
  interface Weights {
    double of(long from, int to);
  }

  /** Uniform in (0, 1], and drawn apart for the two directions. */
  static Weights randomWeights(long seed) {
    long key = RandomBits.key(seed, "weights");
    return (from, to) -> ((RandomBits.at(key, (from << 32) + to) >>> 11) + 1) * 0x1p-53;
  }

  /** Collective. Refuses a graph whose edge list and owned rows cannot fit together. */
  static void requireRoom(Family family, RowLayout rows, int entriesPerRow) {
    double bytes =
        (entriesPerRow - 1.0) * rows.total() * Integer.BYTES
            + GeneratedRows.bytes(rows, entriesPerRow);
    GeneratedRows.requireRoom(family, rows, bytes);
  }

  /**
   * Collective. Columns ascend in each row.
   *
   * @param ends the two nodes of each edge in turn; no edge is repeated or joins a node to itself
   */
  static DistributedMatrix build(Workers workers, RowLayout rows, int[] ends, Weights weights) {
    Buckets neighbours = neighbours(rows, ends);
    int[] start = neighbours.start();
    int[] neighbour = neighbours.item();
    return GeneratedRows.build(
        workers,
        rows,
        (row, sink) -> {
          int at = start[(int) (row - rows.first())];
          int end = start[(int) (row - rows.first()) + 1];
          double degree = 0;
          for (int i = at; i < end; i++) {
            degree += weights.of(row, neighbour[i]);
          }
          for (; at < end && neighbour[at] < row; at++) {
            sink.add(neighbour[at], -weights.of(row, neighbour[at]));
          }
          sink.add(row, degree);
          for (; at < end; at++) {
            sink.add(neighbour[at], -weights.of(row, neighbour[at]));
          }
        });
  }

  private static Buckets neighbours(RowLayout rows, int[] ends) {
    int[] ownedRow = new int[ends.length];
    Arrays.setAll(ownedRow, end -> rows.owns(ends[end]) ? ends[end] - (int) rows.first() : -1);
    Buckets byRow = Buckets.of(ownedRow, rows.owned());
    int[] item = byRow.item();
    Arrays.setAll(item, at -> ends[item[at] ^ 1]);
    for (int row = 0; row < rows.owned(); row++) {
      Arrays.sort(item, byRow.start()[row], byRow.start()[row + 1]);
    }
    return byRow;
  }
}
