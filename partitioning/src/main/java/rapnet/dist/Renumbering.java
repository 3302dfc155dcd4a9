package rapnet.dist;

import java.util.Arrays;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.sparse.Prefetch;
import rapnet.threads.Workers;

/** Reorders the rows and columns of a square matrix within each rank. */
public final class Renumbering {
  private Renumbering() {}

  /** Collective. {@code order} lists this rank's old rows in their new order. */
  public static DistributedMatrix apply(Workers workers, DistributedMatrix matrix, int[] order) {
    RowLayout rows = matrix.rows();
    int[] position = Permutations.inverse(order);
    Halo halo = matrix.halo();
    long[] sharedMoves = new long[halo.shared().length];
    Arrays.setAll(sharedMoves, i -> rows.first() + position[halo.shared()[i]]);
    long[] movedGhosts = halo.toGhosts().send(sharedMoves);
    LocalIndex index = LocalIndex.covering(rows, movedGhosts);
    int[] newColumn = Arrays.copyOf(position, index.size());
    System.arraycopy(index.local(movedGhosts), 0, newColumn, order.length, movedGhosts.length);
    return new DistributedMatrix(
        rows, Halo.of(index), permute(workers, matrix.local(), order, newColumn, index.size()));
  }

  /**
   * Not collective. The values of a matrix with its rows in that order. {@code start} is where the
   * reordered rows begin.
   */
  public static double[] values(Workers workers, double[] old, int[] order, int[] start) {
    int[] place = Permutations.inverse(order);
    int[] oldStart = new int[start.length];
    for (int row = 0; row < order.length; row++) {
      oldStart[row + 1] = oldStart[row] + start[place[row] + 1] - start[place[row]];
    }
    double[] value = new double[start[order.length]];
    workers.forEachBlock(
        order.length,
        4096,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            System.arraycopy(
                old, oldStart[row], value, start[place[row]], oldStart[row + 1] - oldStart[row]);
          }
        });
    return value;
  }

  /** The listed rows, with their columns renumbered. */
  private static CsrMatrix permute(
      Workers workers, CsrMatrix old, int[] order, int[] newColumn, int columns) {
    int[] start = new int[order.length + 1];
    workers.forEachBlock(
        order.length,
        4096,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            start[row + 1] = old.rowLength(order[row]);
          }
        });
    for (int row = 0; row < order.length; row++) {
      start[row + 1] += start[row];
    }
    int[] column = new int[start[order.length]];
    double[] value = new double[column.length];
    workers.forEachBlock(
        order.length,
        Prefetch.BATCH,
        (from, to, _) -> {
          Prefetch.columns(old, order, from, to);
          Prefetch.values(old, order, from, to);
          for (int row = from; row < to; row++) {
            int shift = old.rowStart()[order[row]] - start[row];
            for (int entry = start[row]; entry < start[row + 1]; entry++) {
              column[entry] = old.column()[entry + shift];
              value[entry] = old.value()[entry + shift];
            }
          }
          for (int entry = start[from]; entry < start[to]; entry++) {
            column[entry] = newColumn[column[entry]];
          }
        });
    return new CsrMatrix(columns, start, column, value);
  }
}
