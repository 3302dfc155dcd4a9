package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Together;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.RowSum;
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

  /** The sum of two matrices with the same layouts. */
  public static DistributedMatrix sum(
      Workers workers, DistributedMatrix first, DistributedMatrix second) {
    LocalIndex one = first.halo().index();
    LocalIndex other = second.halo().index();
    LocalIndex both = LocalIndex.covering(first.columns(), one.ghosts(), other.ghosts());
    int[] fromOne = one.numbersIn(both);
    int[] fromOther = other.numbersIn(both);
    CsrBuilder.RowSource rows =
        (row, sum) -> {
          sum.addRow(first.local(), row, fromOne);
          sum.addRow(second.local(), row, fromOther);
        };
    CsrMatrix local =
        Together.get(
            first.comm(), () -> CsrBuilder.build(workers, first.rows().owned(), both.size(), rows));
    return new DistributedMatrix(first.rows(), Halo.of(both), local);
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
    Buckets byRow = Buckets.of(rows.local(incoming.rows()), rows.owned());
    int[] receiving = byRow.usedKeys();
    CsrMatrix summed =
        CsrBuilder.build(
            workers,
            receiving.length,
            merged.size(),
            (listed, sum) -> {
              sum.addRow(partial, receiving[listed], renumbered);
              addEntries(incoming, byRow, receiving[listed], merged, sum);
            });
    CsrMatrix local = spliced(partial, rows.owned(), renumbered, receiving, summed);
    return new DistributedMatrix(rows.layout(), Halo.of(merged), local);
  }

  /**
   * The first rows of a matrix with their columns renumbered, and with the listed ones replaced.
   */
  private static CsrMatrix spliced(
      CsrMatrix old, int rows, int[] newColumn, int[] listed, CsrMatrix replacements) {
    int[] oldStart = old.rowStart();
    long entries =
        (long) oldStart[rows]
            + replacements.entries()
            - Arrays.stream(listed).map(old::rowLength).sum();
    int[] start = new int[rows + 1];
    int[] column = new int[LocalSize.of(entries, "matrix entries")];
    double[] value = new double[column.length];
    int row = 0;
    for (int next = 0; next <= listed.length; next++) {
      int end = next < listed.length ? listed[next] : rows;
      int shift = start[row] - oldStart[row];
      System.arraycopy(
          old.value(), oldStart[row], value, start[row], oldStart[end] - oldStart[row]);
      for (int entry = oldStart[row]; entry < oldStart[end]; entry++) {
        column[entry + shift] = newColumn[old.column()[entry]];
      }
      for (; row < end; row++) {
        start[row + 1] = oldStart[row + 1] + shift;
      }
      if (next < listed.length) {
        int from = replacements.rowStart()[next];
        int length = replacements.rowLength(next);
        System.arraycopy(replacements.column(), from, column, start[row], length);
        System.arraycopy(replacements.value(), from, value, start[row], length);
        start[row + 1] = start[row] + length;
        row++;
      }
    }
    return new CsrMatrix(replacements.columns(), start, column, value);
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
    return (row, sum) -> addEntries(mine, byRow, row, columns, sum);
  }

  private static void addEntries(
      Triplets mine, Buckets groups, int group, LocalIndex columns, RowSum sum) {
    long[] column = mine.columns();
    double[] value = mine.values();
    for (int slot = groups.start()[group]; slot < groups.start()[group + 1]; slot++) {
      int entry = groups.item()[slot];
      sum.add(columns.local(column[entry]), value[entry]);
    }
  }
}
