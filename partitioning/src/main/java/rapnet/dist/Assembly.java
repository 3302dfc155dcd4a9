package rapnet.dist;

import java.util.Arrays;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** Builds distributed matrices from contributions to any rank's rows. All of it is collective. */
public final class Assembly {
  private Assembly() {}

  /** Entries that share a place are summed. Indices must lie within the layouts. */
  public static DistributedMatrix fromTriplets(
      Workers workers, RowLayout rows, RowLayout columns, Triplets triplets) {
    Triplets mine = triplets.deliver(rows);
    LocalIndex index = LocalIndex.covering(columns, mine.columns());
    CsrMatrix local =
        CsrBuilder.build(workers, rows.owned(), index.size(), rowsOf(mine, rows, index));
    return new DistributedMatrix(rows, Halo.of(index), local);
  }

  /**
   * Sums the ranks' partial matrices. The rows of {@code partial} are numbered by {@code rows}, so
   * those past the owned ones are contributions to other ranks.
   */
  public static DistributedMatrix fromPartialRows(
      Workers workers, LocalIndex rows, LocalIndex columns, CsrMatrix partial) {
    int[] start = partial.rowStart();
    int[] column = partial.column();
    double[] value = partial.value();
    Triplets outgoing = new Triplets(partial.entries() - start[rows.owned()]);
    for (int row = rows.owned(); row < partial.rows(); row++) {
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        outgoing.add(rows.global(row), columns.global(column[entry]), value[entry]);
      }
    }
    Triplets incoming = outgoing.deliver(rows.layout());
    if (incoming.size() == 0 && partial.rows() == rows.owned() && columns.ghosts().length == 0) {
      return new DistributedMatrix(rows.layout(), Halo.of(columns), partial);
    }
    long[] kept = ghostsIn(column, start[rows.owned()], columns);
    LocalIndex merged = LocalIndex.covering(columns.layout(), kept, incoming.columns());
    int[] renumbered = columns.numbersIn(merged);
    CsrBuilder.RowSource received = rowsOf(incoming, rows.layout(), merged);
    CsrMatrix local =
        CsrBuilder.build(
            workers,
            rows.owned(),
            merged.size(),
            (row, sum) -> {
              sum.addRow(partial, row, renumbered);
              received.fill(row, sum);
            });
    return new DistributedMatrix(rows.layout(), Halo.of(merged), local);
  }

  /** The global indices of the ghosts among the first entries; -1 stands for an unused one. */
  private static long[] ghostsIn(int[] column, int entries, LocalIndex index) {
    long[] used = new long[index.ghosts().length];
    Arrays.fill(used, -1);
    for (int entry = 0; entry < entries; entry++) {
      int ghost = column[entry] - index.owned();
      if (ghost >= 0) {
        used[ghost] = index.ghosts()[ghost];
      }
    }
    return used;
  }

  private static CsrBuilder.RowSource rowsOf(Triplets mine, RowLayout rows, LocalIndex columns) {
    Buckets byRow = Buckets.of(LocalIndex.covering(rows).local(mine.rows()), rows.owned());
    long[] column = mine.columns();
    double[] value = mine.values();
    return (row, sum) -> {
      for (int slot = byRow.start()[row]; slot < byRow.start()[row + 1]; slot++) {
        int entry = byRow.item()[slot];
        sum.add(columns.local(column[entry]), value[entry]);
      }
    };
  }
}
