package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Peers;
import rapnet.comm.Route;
import rapnet.comm.Together;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;

/**
 * A rank's own rows of a distributed matrix, followed by copies of some remote ones. Every row
 * keeps the order of its entries.
 */
public record FetchedRows(LocalIndex rows, LocalIndex columns, CsrMatrix local) {
  /** Collective. {@code wanted} is a halo over the matrix's rows. */
  public static FetchedRows of(DistributedMatrix matrix, Halo wanted) {
    CsrMatrix own = matrix.local();
    long[] sent = new long[wanted.shared().length];
    Arrays.setAll(sent, i -> own.rowLength(wanted.shared()[i]));
    Route rowRoute = wanted.toGhosts();
    long[] received = rowRoute.send(sent);
    long arriving = sum(received, 0, received.length);
    long held = own.entries() + arriving;
    long most = Math.max(held, 2 * Math.max(arriving, sum(sent, 0, sent.length)));
    Together.run(matrix.comm(), () -> LocalSize.of(most, "matrix entries"));

    LocalIndex ownColumns = matrix.halo().index();
    long[] pairs =
        new Route(
                matrix.comm(),
                byEntries(rowRoute.destinations(), sent),
                byEntries(rowRoute.senders(), received))
            .send(pairsOf(matrix, wanted.shared(), (int) sum(sent, 0, sent.length)), 2);
    if (received.length == 0) {
      return new FetchedRows(wanted.index(), ownColumns, own);
    }

    long[] remoteColumn = new long[(int) arriving];
    double[] value = Arrays.copyOf(own.value(), (int) held);
    for (int i = 0; i < remoteColumn.length; i++) {
      remoteColumn[i] = pairs[2 * i];
      value[own.entries() + i] = Double.longBitsToDouble(pairs[2 * i + 1]);
    }
    LocalIndex columns = LocalIndex.covering(matrix.columns(), ownColumns.ghosts(), remoteColumn);
    int[] start = Arrays.copyOf(own.rowStart(), wanted.index().size() + 1);
    for (int row = own.rows(); row < wanted.index().size(); row++) {
      start[row + 1] = start[row] + (int) received[row - own.rows()];
    }
    int[] column = Arrays.copyOf(own.column(), value.length);
    int[] renumbered = ownColumns.numbersIn(columns);
    for (int entry = 0, end = own.entries(); entry < end; entry++) {
      column[entry] = renumbered[column[entry]];
    }
    System.arraycopy(columns.local(remoteColumn), 0, column, own.entries(), remoteColumn.length);
    return new FetchedRows(
        wanted.index(), columns, new CsrMatrix(columns.size(), start, column, value));
  }

  /**
   * The same entries in the same order, renumbered by indices that cover the present ones. The
   * added rows are empty.
   */
  public CsrMatrix numberedBy(LocalIndex widerRows, LocalIndex widerColumns) {
    int[] start = new int[widerRows.size() + 1];
    int[] newRow = rows.numbersIn(widerRows);
    for (int row = 0; row < newRow.length; row++) {
      start[newRow[row] + 1] = local.rowLength(row);
    }
    for (int row = 0; row < widerRows.size(); row++) {
      start[row + 1] += start[row];
    }
    int[] column =
        widerColumns.size() == columns.size()
            ? local.column()
            : Permutations.select(columns.numbersIn(widerColumns), local.column());
    return new CsrMatrix(widerColumns.size(), start, column, local.value());
  }

  /** The global column and the value's bits of each entry of those rows. */
  private static long[] pairsOf(DistributedMatrix matrix, int[] rows, int entries) {
    CsrMatrix local = matrix.local();
    long[] pairs = new long[2 * entries];
    int filled = 0;
    for (int row : rows) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        pairs[filled++] = matrix.halo().index().global(local.column()[entry]);
        pairs[filled++] = Double.doubleToRawLongBits(local.value()[entry]);
      }
    }
    return pairs;
  }

  /** The peers of a route for rows, as those of one for the rows' entries. */
  private static Peers byEntries(Peers peers, long[] lengths) {
    int[] countByRank = new int[peers.size() == 0 ? 0 : peers.ranks()[peers.size() - 1] + 1];
    for (int peer = 0, row = 0; peer < peers.size(); row += peers.counts()[peer++]) {
      countByRank[peers.ranks()[peer]] = (int) sum(lengths, row, row + peers.counts()[peer]);
    }
    return Peers.withCounts(countByRank);
  }

  private static long sum(long[] lengths, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += lengths[i];
    }
    return sum;
  }
}
