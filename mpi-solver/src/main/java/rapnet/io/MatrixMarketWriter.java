package rapnet.io;

import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;

/** Writes the general forms of Matrix Market. */
final class MatrixMarketWriter {
  private MatrixMarketWriter() {}

  /** Collective. */
  static void coordinate(ParallelOutput output, DistributedMatrix matrix) {
    RowLayout rows = matrix.rows();
    output.appendOnce("%%MatrixMarket matrix coordinate real general\n");
    output.appendOnce(
        rows.total() + " " + matrix.columns().total() + " " + matrix.countEntries() + "\n");
    CsrMatrix local = matrix.local();
    int[] row = {0};
    output.appendByRank(
        local.entries(),
        (text, entry) -> {
          if (entry == 0) {
            row[0] = 0;
          }
          while (entry >= local.rowStart()[row[0] + 1]) {
            row[0]++;
          }
          text.append(rows.first() + row[0] + 1).append(' ');
          text.append(matrix.halo().index().global(local.column()[entry]) + 1).append(' ');
          DoubleText.appendShortest(text, local.value()[entry]);
          text.append('\n');
        });
  }

  /** Collective. */
  static void array(ParallelOutput output, RowLayout rows, double[][] columns) {
    output.appendOnce("%%MatrixMarket matrix array real general\n");
    output.appendOnce(rows.total() + " " + columns.length + "\n");
    for (double[] column : columns) {
      output.appendByRank(
          rows.owned(),
          (text, row) -> {
            DoubleText.appendSeventeenDigits(text, column[row]);
            text.append('\n');
          });
    }
  }
}
