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
    long[] sent = Arrays.stream(wanted.shared()).mapToLong(own::rowLength).toArray();
    long[] received = wanted.toGhosts().send(sent);
    long held = own.entries() + Arrays.stream(received).sum();
    long most = Math.max(held, Arrays.stream(sent).sum());
    Together.run(matrix.comm(), () -> LocalSize.of(most, "matrix entries"));

    int[] shared = entriesOf(own, wanted.shared());
    LocalIndex ownColumns = matrix.halo().index();
    Route route = entryRoute(wanted.toGhosts(), sent);
    long[] remoteColumn =
        route.send(
            Arrays.stream(shared).mapToLong(at -> ownColumns.global(own.column()[at])).toArray());
    double[] remoteValue = route.send(Permutations.select(own.value(), shared));
    if (received.length == 0) {
      return new FetchedRows(wanted.index(), ownColumns, own);
    }

    LocalIndex columns = LocalIndex.covering(matrix.columns(), ownColumns.ghosts(), remoteColumn);
    int[] start = Arrays.copyOf(own.rowStart(), wanted.index().size() + 1);
    for (int row = own.rows(); row < wanted.index().size(); row++) {
      start[row + 1] = start[row] + (int) received[row - own.rows()];
    }
    int[] column =
        Arrays.copyOf(Permutations.select(ownColumns.numbersIn(columns), own.column()), (int) held);
    double[] value = Arrays.copyOf(own.value(), column.length);
    System.arraycopy(columns.local(remoteColumn), 0, column, own.entries(), remoteColumn.length);
    System.arraycopy(remoteValue, 0, value, own.entries(), remoteValue.length);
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

  private static int[] entriesOf(CsrMatrix matrix, int[] rows) {
    int[] entries = new int[Arrays.stream(rows).map(matrix::rowLength).sum()];
    int count = 0;
    for (int row : rows) {
      for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
        entries[count++] = entry;
      }
    }
    return entries;
  }

  /** Collective. The route for the entries of the rows that {@code rowRoute} sends. */
  private static Route entryRoute(Route rowRoute, long[] lengths) {
    Peers peers = rowRoute.destinations();
    int[] countByRank = new int[rowRoute.comm().size()];
    int row = 0;
    for (int peer = 0; peer < peers.size(); peer++) {
      for (int end = row + peers.counts()[peer]; row < end; row++) {
        countByRank[peers.ranks()[peer]] += (int) lengths[row];
      }
    }
    return Route.sending(rowRoute.comm(), countByRank);
  }
}
