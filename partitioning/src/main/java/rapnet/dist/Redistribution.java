package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.comm.Route;
import rapnet.comm.Together;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;

/**
 * Moves rows to other ranks, and back. A rank's new rows keep their old order. All of it is
 * collective.
 *
 * @param layout of the rows once they have moved
 * @param byOwner the owned rows by their new rank, as the route sends them
 * @param place each owned row's position in that order
 */
public record Redistribution(RowLayout layout, Route route, Buckets byOwner, int[] place) {
  /** {@code owner} names the new rank of each owned row. */
  public static Redistribution of(RowLayout old, int[] owner) {
    Communicator comm = old.comm();
    Buckets byOwner = Buckets.of(owner, comm.size());
    Route route = Route.sending(comm, byOwner.sizes());
    int arriving = Together.get(comm, () -> LocalSize.of(route.senders().items(), "rows"));
    return new Redistribution(
        RowLayout.owning(comm, arriving), route, byOwner, Permutations.inverse(byOwner.item()));
  }

  /** Takes a vector to the new layout. */
  public long[] forward(long[] owned) {
    return route.send(Permutations.select(owned, byOwner.item()));
  }

  public double[] forward(double[] owned) {
    return route.send(Permutations.select(owned, byOwner.item()));
  }

  /** Takes a vector home. */
  public long[] backward(long[] moved) {
    return Permutations.select(route.reversed().send(moved), place);
  }

  public double[] backward(double[] moved) {
    return Permutations.select(route.reversed().send(moved), place);
  }

  /** The same square matrix in the new layout. Each row keeps the order of its entries. */
  public DistributedMatrix apply(DistributedMatrix matrix) {
    CsrMatrix rows = matrix.local();
    Route entries = entryRoute(rows);
    long[] lengths = new long[rows.rows()];
    Arrays.setAll(lengths, rows::rowLength);
    long[] arrived = forward(lengths);
    int[] start = new int[arrived.length + 1];
    for (int row = 0; row < arrived.length; row++) {
      start[row + 1] = start[row] + (int) arrived[row];
    }
    long[] columns =
        entries.send(packedColumns(rows, matrix.halo().extend(backward(layout.ownedIndices()))));
    LocalIndex index = LocalIndex.covering(layout, columns);
    CsrMatrix moved =
        new CsrMatrix(index.size(), start, index.local(columns), entries.send(packedValues(rows)));
    return new DistributedMatrix(layout, Halo.of(index), moved);
  }

  /** The values alone of what {@link #apply} gives. */
  public double[] values(CsrMatrix rows) {
    return entryRoute(rows).send(packedValues(rows));
  }

  private Route entryRoute(CsrMatrix rows) {
    int[] counts = new int[layout.comm().size()];
    for (int rank = 0; rank < counts.length; rank++) {
      for (int at = byOwner.start()[rank]; at < byOwner.start()[rank + 1]; at++) {
        counts[rank] += rows.rowLength(byOwner.item()[at]);
      }
    }
    Route entries = Route.sending(layout.comm(), counts);
    Together.run(layout.comm(), () -> LocalSize.of(entries.senders().items(), "matrix entries"));
    return entries;
  }

  private long[] packedColumns(CsrMatrix rows, long[] newIndex) {
    int[] start = rows.rowStart();
    int[] column = rows.column();
    long[] packed = new long[rows.entries()];
    int filled = 0;
    for (int row : byOwner.item()) {
      for (int entry = start[row], end = start[row + 1]; entry < end; entry++) {
        packed[filled++] = column[entry];
      }
    }
    // Without the rows' branches in between, the processor fetches many indices at once.
    for (int entry = 0; entry < packed.length; entry++) {
      packed[entry] = newIndex[(int) packed[entry]];
    }
    return packed;
  }

  private double[] packedValues(CsrMatrix rows) {
    double[] packed = new double[rows.entries()];
    int filled = 0;
    for (int row : byOwner.item()) {
      System.arraycopy(rows.value(), rows.rowStart()[row], packed, filled, rows.rowLength(row));
      filled += rows.rowLength(row);
    }
    return packed;
  }
}
