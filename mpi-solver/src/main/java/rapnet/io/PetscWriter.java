package rapnet.io;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;

/**
 * Writes PETSc's binary format, with real doubles. Integers have 32 bits, as in PETSc's default
 * build, unless a size needs 64.
 */
final class PetscWriter {
  private final ParallelOutput output;
  private final int integer;

  private PetscWriter(ParallelOutput output, long largest) {
    this.output = output;
    integer = largest > Integer.MAX_VALUE ? Long.BYTES : Integer.BYTES;
  }

  /** Collective. A Vec for each column. */
  static void vectors(ParallelOutput output, RowLayout rows, double[][] columns) {
    PetscWriter writer = new PetscWriter(output, rows.total());
    for (double[] column : columns) {
      writer.header(PetscLayout.VEC, rows.total());
      output.appendByRank(rows.owned(), Double.BYTES, (bytes, row) -> bytes.putDouble(column[row]));
    }
  }

  /** Collective. */
  static void matrix(ParallelOutput output, DistributedMatrix matrix) {
    long rows = matrix.rows().total();
    long columns = matrix.columns().total();
    long entries = matrix.countEntries();
    CsrMatrix local = matrix.local();
    LocalIndex index = matrix.halo().index();
    int[] order = ascendingInRows(local, index);
    PetscWriter writer = new PetscWriter(output, Math.max(entries, Math.max(rows, columns)));
    writer.header(PetscLayout.MAT, rows, columns, entries);
    writer.integers(local.rows(), row -> local.rowStart()[row + 1] - local.rowStart()[row]);
    writer.integers(order.length, at -> index.global(local.column()[order[at]]));
    output.appendByRank(
        order.length, Double.BYTES, (bytes, at) -> bytes.putDouble(local.value()[order[at]]));
  }

  /** The entries by row and then by global column, which PETSc relies on without checking. */
  private static int[] ascendingInRows(CsrMatrix local, LocalIndex index) {
    long[] ascending = new long[index.size()];
    Arrays.setAll(ascending, index::global);
    Arrays.sort(ascending);
    int[] place = new int[ascending.length];
    for (int at = 0; at < ascending.length; at++) {
      place[index.local(ascending[at])] = at;
    }
    int[] order = new int[local.entries()];
    for (int row = 0; row < local.rows(); row++) {
      int first = local.rowStart()[row];
      long[] keyed = new long[local.rowStart()[row + 1] - first];
      Arrays.setAll(keyed, at -> ((long) place[local.column()[first + at]] << Integer.SIZE) | at);
      Arrays.sort(keyed);
      for (int at = 0; at < keyed.length; at++) {
        order[first + at] = first + (int) keyed[at];
      }
    }
    return order;
  }

  private void header(long... fields) {
    ByteBuffer bytes = ByteBuffer.allocate(fields.length * integer);
    Arrays.stream(fields).forEach(field -> put(bytes, field));
    output.appendOnce(bytes.array());
  }

  private void integers(int count, IntToLongFunction number) {
    output.appendByRank(count, integer, (bytes, at) -> put(bytes, number.applyAsLong(at)));
  }

  private void put(ByteBuffer bytes, long number) {
    if (integer == Long.BYTES) {
      bytes.putLong(number);
    } else {
      bytes.putInt((int) number);
    }
  }
}
