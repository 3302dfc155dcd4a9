package rapnet.io;

import java.nio.ByteOrder;
import rapnet.dist.RowLayout;

/** Writes version 1 of NumPy's .npy format. */
final class NpyWriter {
  private static final int PREAMBLE = 10;
  private static final int ALIGNMENT = 64;

  private NpyWriter() {}

  /** Collective. Doubles in C order; a single column has one dimension. */
  static void array(ParallelOutput output, RowLayout rows, double[][] columns) {
    String fields =
        "{'descr': '<f8', 'fortran_order': False, 'shape': (%s,%s), }"
            .formatted(rows.total(), columns.length == 1 ? "" : " " + columns.length);
    String header =
        fields + " ".repeat(Math.floorMod(-(PREAMBLE + fields.length() + 1), ALIGNMENT)) + "\n";
    output.appendOnce(NpyArray.MAGIC + "\1\0" + (char) header.length() + "\0" + header);
    if (columns.length > 0) {
      output.appendByRank(
          rows.owned(),
          Double.BYTES * columns.length,
          (bytes, row) -> {
            bytes.order(ByteOrder.LITTLE_ENDIAN);
            for (double[] column : columns) {
              bytes.putDouble(column[row]);
            }
          });
    }
  }
}
