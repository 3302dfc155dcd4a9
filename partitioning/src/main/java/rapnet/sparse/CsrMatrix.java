package rapnet.sparse;

import rapnet.threads.Workers;

/**
 * Compressed sparse rows. No column occurs twice in a row; their order is free. The arrays are
 * shared between matrices and never changed.
 */
public record CsrMatrix(int columns, int[] rowStart, int[] column, double[] value) {
  private static final int MOST_BANDS = 4;
  private static final int LEAST_BAND = 4096;

  public int rows() {
    return rowStart.length - 1;
  }

  public int entries() {
    return rowStart[rows()];
  }

  public int rowLength(int row) {
    return rowStart[row + 1] - rowStart[row];
  }

  /** The same pattern with other values. */
  public CsrMatrix withValues(double[] values) {
    return new CsrMatrix(columns, rowStart, column, values);
  }

  /** Where entry (row, wanted) is stored, or -1. */
  public int find(int row, int wanted) {
    for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (column[entry] == wanted) {
        return entry;
      }
    }
    return -1;
  }

  public double[] multiply(double[] x) {
    double[] product = new double[rows()];
    for (int row = 0; row < product.length; row++) {
      product[row] = multiplyRow(row, x);
    }
    return product;
  }

  public double multiplyRow(int row, double[] x) {
    double sum = 0;
    for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      sum += value[entry] * x[column[entry]];
    }
    return sum;
  }

  /** The sum with the transpose, where missing rows count as empty. It is square. */
  public CsrMatrix plusTranspose(Workers workers) {
    CsrMatrix transposed = transpose(workers);
    return CsrBuilder.build(
        workers,
        columns,
        columns,
        (row, sum) -> {
          if (row < rows()) {
            sum.addRow(this, row);
          }
          sum.addRow(transposed, row);
        });
  }

  public CsrMatrix transpose() {
    return transpose(Workers.SERIAL);
  }

  /** Each row of the result is in ascending order. */
  public CsrMatrix transpose(Workers workers) {
    // Each band of rows counts in an array as long as a row, so there are only a few.
    int band = Math.max(LEAST_BAND, Math.ceilDiv(rows(), Math.min(MOST_BANDS, workers.threads())));
    int[][] next = new int[Math.ceilDiv(rows(), band)][columns];
    workers.forEachBlock(rows(), band, (from, to, _) -> count(from, to, next[from / band]));
    int[] start = new int[columns + 1];
    for (int at = 0; at < columns; at++) {
      int slot = start[at];
      for (int[] ofBand : next) {
        slot += ofBand[at];
        ofBand[at] = slot - ofBand[at];
      }
      start[at + 1] = slot;
    }
    int[] transposedColumn = new int[entries()];
    double[] transposedValue = new double[entries()];
    workers.forEachBlock(
        rows(),
        band,
        (from, to, _) -> {
          int[] free = next[from / band];
          for (int row = from; row < to; row++) {
            for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
              int slot = free[column[entry]]++;
              transposedColumn[slot] = row;
              transposedValue[slot] = value[entry];
            }
          }
        });
    return new CsrMatrix(rows(), start, transposedColumn, transposedValue);
  }

  private void count(int from, int to, int[] inColumn) {
    for (int entry = rowStart[from]; entry < rowStart[to]; entry++) {
      inColumn[column[entry]]++;
    }
  }
}
