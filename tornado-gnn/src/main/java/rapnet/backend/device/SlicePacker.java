package rapnet.backend.device;

import static rapnet.backend.device.SolveArguments.SLICE;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.backend.Precision;
import rapnet.backend.RowOrder;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/** Lays a rank's rows out as a {@link DeviceMatrix}. */
final class SlicePacker {
  // A row of this length or more gets a work-group of its own, and keeps most of its threads busy.
  private static final int SHORTEST_HUB = Device.GROUP / 2;

  private final DistributedMatrix matrix;
  private final RowOrder rows;
  private final RowOrder columns;
  private final int[] sliceStart;
  private final int[] hubOfRow;
  private final int[] hubStart;

  SlicePacker(DistributedMatrix matrix, RowOrder rows, RowOrder columns) {
    this.matrix = matrix;
    this.rows = rows;
    this.columns = columns;
    sliceStart = new int[rows.paddedRows() / SLICE + 1];
    for (int slice = 0; slice < sliceStart.length - 1; slice++) {
      sliceStart[slice + 1] = extended(sliceStart[slice], SLICE * width(slice));
    }
    int[] hubs = IntStream.range(0, rows.rows()).filter(this::isHub).toArray();
    hubOfRow = new int[hubs.length == 0 ? 0 : rows.rows()];
    Arrays.fill(hubOfRow, -1);
    hubStart = new int[hubs.length + 1];
    hubStart[0] = sliceStart[sliceStart.length - 1];
    for (int hub = 0; hub < hubs.length; hub++) {
      hubOfRow[hubs[hub]] = hub;
      hubStart[hub + 1] = extended(hubStart[hub], length(hubs[hub]));
    }
  }

  DeviceMatrix pack(Workers workers, DeviceMemory memory, double scale, Precision precision) {
    int[] column = new int[hubStart[hubStart.length - 1]];
    double[] value = new double[column.length];
    workers.forEachBlock(
        rows.rows(),
        rows.window(),
        (from, to, _) -> {
          for (int stored = from; stored < to; stored++) {
            copyRow(stored, scale, column, value);
          }
        });
    return new DeviceMatrix(
        new DeviceMatrix.Pattern(
            memory.store(sliceStart),
            memory.store(column),
            columns.rows(),
            memory.store(hubOfRow),
            memory.store(hubStart),
            matrix.halo().toGhosts(),
            memory.store(Permutations.select(columns.position(), matrix.halo().shared()))),
        memory.store(Region.poolOf(precision), value));
  }

  private void copyRow(int stored, double scale, int[] column, double[] value) {
    CsrMatrix local = matrix.local();
    int row = rows.row()[stored];
    boolean hub = isHub(stored);
    int slot = hub ? hubStart[hubOfRow[stored]] : sliceStart[stored / SLICE] + stored % SLICE;
    for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
      int at = local.column()[entry];
      column[slot] = at < columns.rows() ? columns.position()[at] : at;
      value[slot] = scale * local.value()[entry];
      slot += hub ? 1 : SLICE;
    }
  }

  private int width(int slice) {
    int width = 0;
    for (int stored = slice * SLICE;
        stored < Math.min(rows.rows(), (slice + 1) * SLICE);
        stored++) {
      width = Math.max(width, isHub(stored) ? 0 : length(stored));
    }
    return width;
  }

  private boolean isHub(int stored) {
    return length(stored) >= SHORTEST_HUB;
  }

  private int length(int stored) {
    return matrix.local().rowLength(rows.row()[stored]);
  }

  private static int extended(int entries, int more) {
    return LocalSize.of((long) entries + more, "padded matrix entries");
  }
}
