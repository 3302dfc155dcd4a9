package rapnet.app.io;

import com.carrotsearch.hppc.sorting.IndirectSort;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;

/**
 * Writes real doubles in the formats of NumPy and PETSc. PETSc's integers have 32 bits, as in its
 * default build, unless a size needs 64. Writing is collective.
 */
final class BinaryWriter {
  private static final int NPY_PREAMBLE = 10;
  private static final int NPY_ALIGNMENT = 64;

  private BinaryWriter() {}

  /** Writes version 1 of .npy, in C order. A single column has one dimension. */
  static void npy(ParallelOutput output, RowLayout rows, double[][] columns) {
    String fields =
        "{'descr': '<f8', 'fortran_order': False, 'shape': (%s,%s), }"
            .formatted(rows.total(), columns.length == 1 ? "" : " " + columns.length);
    int padding = Math.floorMod(-(NPY_PREAMBLE + fields.length() + 1), NPY_ALIGNMENT);
    String header = fields + " ".repeat(padding) + "\n";
    output.appendOnce(NpyArray.MAGIC + "\1\0" + (char) header.length() + "\0" + header);
    output.appendBinary(
        rows.owned(),
        Double.BYTES * columns.length,
        (bytes, row) -> {
          for (double[] column : columns) {
            bytes.order(ByteOrder.LITTLE_ENDIAN).putDouble(column[row]);
          }
        });
  }

  /** Writes a Vec for each column. */
  static void petscVectors(ParallelOutput output, RowLayout rows, double[][] columns) {
    long[] header = {PetscLayout.VEC, rows.total()};
    for (double[] column : columns) {
      integers(output, header, rows.comm().rank() == 0 ? header.length : 0, at -> header[at]);
      output.appendBinary(rows.owned(), Double.BYTES, (bytes, row) -> bytes.putDouble(column[row]));
    }
  }

  static void petscMatrix(ParallelOutput output, DistributedMatrix matrix) {
    long[] header = {
      PetscLayout.MAT, matrix.rows().total(), matrix.columns().total(), matrix.countEntries()
    };
    CsrMatrix local = matrix.local();
    IntToLongFunction column = entry -> matrix.halo().index().global(local.column()[entry]);
    // PETSc relies on ascending columns in each row, without checking.
    int[] order = new int[local.entries()];
    for (int row = 0; row < local.rows(); row++) {
      int[] sorted =
          IndirectSort.mergesort(
              local.rowStart()[row],
              local.rowLength(row),
              (one, other) -> Long.compare(column.applyAsLong(one), column.applyAsLong(other)));
      System.arraycopy(sorted, 0, order, local.rowStart()[row], sorted.length);
    }
    integers(output, header, matrix.comm().rank() == 0 ? header.length : 0, at -> header[at]);
    integers(output, header, local.rows(), local::rowLength);
    integers(output, header, order.length, at -> column.applyAsLong(order[at]));
    output.appendBinary(
        order.length, Double.BYTES, (bytes, at) -> bytes.putDouble(local.value()[order[at]]));
  }

  /** The sizes in the header decide how wide the integers are. */
  private static void integers(
      ParallelOutput output, long[] header, int count, IntToLongFunction number) {
    if (Arrays.stream(header).anyMatch(size -> size > Integer.MAX_VALUE)) {
      output.appendBinary(count, Long.BYTES, (bytes, at) -> bytes.putLong(number.applyAsLong(at)));
    } else {
      output.appendBinary(
          count, Integer.BYTES, (bytes, at) -> bytes.putInt((int) number.applyAsLong(at)));
    }
  }
}
