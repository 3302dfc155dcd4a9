package rapnet.dist;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Route;
import rapnet.comm.Together;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;

/**
 * Where a caller's matrix entries lie, checked once for any number of sets of values. Entries that
 * share a place are summed. All of it is collective.
 */
public final class EntryPattern {
  private final RowLayout rows;
  private final long columns;
  private final int given;
  // This rank's rows, with duplicates. Columns stay global, because who owns them depends on the
  // matrix's part in a system.
  private final int[] rowStart;
  private final long[] column;
  private final @Nullable Delivery delivery;
  private @Nullable Merged square;

  /**
   * How the values of triplets reach their rows.
   *
   * @param leaving the triplets that belong to other ranks, in the order in which they are sent
   * @param source where each entry's value is among this rank's own, followed by those that arrived
   */
  private record Delivery(Route route, int[] leaving, int[] source) {}

  /**
   * The pattern without duplicates; {@code slot} is each entry's place in it, or null if unchanged.
   */
  private record Merged(Halo halo, int[] rowStart, int[] column, int @Nullable [] slot) {}

  private EntryPattern(
      RowLayout rows,
      long columns,
      int given,
      int[] rowStart,
      long[] column,
      @Nullable Delivery delivery) {
    this.rows = rows;
    this.columns = columns;
    this.given = given;
    this.rowStart = rowStart;
    this.column = column;
    this.delivery = delivery;
  }

  /** From this rank's compressed rows, whose arrays it keeps. */
  public static EntryPattern ofRows(
      Communicator comm, long columns, int[] rowStart, long[] column) {
    Together.run(comm, () -> EntryChecks.rows(comm, columns, rowStart, column));
    int entries = rowStart[rowStart.length - 1];
    return new EntryPattern(
        RowLayout.owning(comm, rowStart.length - 1),
        columns,
        entries,
        rowStart,
        column.length == entries ? column : Arrays.copyOf(column, entries),
        null);
  }

  /** From places in any rank's rows. */
  public static EntryPattern ofTriplets(
      Communicator comm, int ownedRows, long columns, long[] row, long[] column) {
    Together.run(comm, () -> EntryChecks.sizes(comm, ownedRows, columns));
    RowLayout rows = RowLayout.owning(comm, ownedRows);
    Together.run(comm, () -> EntryChecks.triplets(rows, columns, row, column));
    int[] owner = new int[row.length];
    for (int i = 0; i < row.length; i++) {
      owner[i] = rows.owns(row[i]) ? -1 : rows.ownerOf(row[i]);
    }
    Buckets leaving = Buckets.of(owner, comm.size());
    Route route = Route.sending(comm, leaving.sizes());
    Together.run(comm, () -> LocalSize.of(row.length + route.senders().items(), "matrix entries"));
    long[] allRows = joined(row, route.send(Permutations.select(row, leaving.item())));
    long[] allColumns = joined(column, route.send(Permutations.select(column, leaving.item())));
    Buckets byRow = Buckets.of(LocalIndex.covering(rows).local(allRows), ownedRows);
    return new EntryPattern(
        rows,
        columns,
        row.length,
        byRow.start(),
        Permutations.select(allColumns, byRow.item()),
        new Delivery(route, leaving.item(), byRow.item()));
  }

  public RowLayout rows() {
    return rows;
  }

  public long columns() {
    return columns;
  }

  /**
   * Checks values that are in the order in which the entries were given, and brings them to their
   * rows. The result may be the same array.
   */
  public double[] arrange(double[] values) {
    Communicator comm = rows.comm();
    Together.run(comm, () -> EntryChecks.count(comm, given, values.length, delivery == null));
    double[] arranged =
        delivery != null
            ? deliver(delivery, values)
            : values.length == given ? values : Arrays.copyOf(values, given);
    Together.run(comm, () -> EntryChecks.finite(comm, rowStart, column, arranged));
    return arranged;
  }

  /**
   * The matrix with values from {@link #arrange}, which it may share. If the columns have the rows'
   * own layout, the merged pattern is kept for the next call.
   */
  @SuppressWarnings("ReferenceEquality")
  public DistributedMatrix over(RowLayout columnLayout, double[] arranged) {
    Merged merged = columnLayout == rows && square != null ? square : merge(columnLayout);
    if (columnLayout == rows) {
      square = merged;
    }
    double[] value = arranged;
    int[] slot = merged.slot();
    if (slot != null) {
      value = new double[merged.column().length];
      for (int entry = 0; entry < slot.length; entry++) {
        value[slot[entry]] += arranged[entry];
      }
    }
    Halo halo = merged.halo();
    return new DistributedMatrix(
        rows, halo, new CsrMatrix(halo.index().size(), merged.rowStart(), merged.column(), value));
  }

  private Merged merge(RowLayout columnLayout) {
    LocalIndex index = LocalIndex.covering(columnLayout, column);
    int[] local = index.local(column);
    int[] placeOfColumn = new int[index.size()];
    Arrays.fill(placeOfColumn, -1);
    int[] start = new int[rowStart.length];
    int[] slot = null;
    int kept = 0;
    for (int row = 0; row < rows.owned(); row++) {
      for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        int at = local[entry];
        if (placeOfColumn[at] < start[row]) {
          placeOfColumn[at] = kept;
          local[kept++] = at;
        } else if (slot == null) {
          slot = Permutations.identity(local.length);
        }
        if (slot != null) {
          slot[entry] = placeOfColumn[at];
        }
      }
      start[row + 1] = kept;
    }
    return slot == null
        ? new Merged(Halo.of(index), rowStart, local, null)
        : new Merged(Halo.of(index), start, Arrays.copyOf(local, kept), slot);
  }

  private static double[] deliver(Delivery delivery, double[] values) {
    double[] arrived = delivery.route().send(Permutations.select(values, delivery.leaving()));
    int[] source = delivery.source();
    double[] arranged = new double[source.length];
    for (int entry = 0; entry < source.length; entry++) {
      int from = source[entry];
      arranged[entry] = from < values.length ? values[from] : arrived[from - values.length];
    }
    return arranged;
  }

  private static long[] joined(long[] own, long[] arrived) {
    long[] all = Arrays.copyOf(own, own.length + arrived.length);
    System.arraycopy(arrived, 0, all, own.length, arrived.length);
    return all;
  }
}
