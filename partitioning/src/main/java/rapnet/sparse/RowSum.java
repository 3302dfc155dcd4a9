package rapnet.sparse;

import java.util.Arrays;

/** Collects one row at a time for {@link CsrBuilder}, adding up values that share a column. */
public final class RowSum {
  // A slot below rowBegin is left from an earlier row, so nothing is cleared between rows.
  private final int[] slotOfColumn;
  private int[] column = new int[1024];
  // The values from index size on are zero.
  private double[] value = new double[1024];
  private int rowBegin;
  private int size;

  RowSum(int columns) {
    slotOfColumn = new int[columns];
    Arrays.fill(slotOfColumn, -1);
  }

  public void add(int at, double amount) {
    reserve(1);
    size = place(at, amount, size);
  }

  public void addRow(CsrMatrix matrix, int row) {
    reserve(matrix.rowLength(row));
    int end = matrix.rowStart()[row + 1];
    int filled = size;
    for (int entry = matrix.rowStart()[row]; entry < end; entry++) {
      filled = place(matrix.column()[entry], matrix.value()[entry], filled);
    }
    size = filled;
  }

  /** Adds a row with its columns renumbered. A negative number drops the entry. */
  public void addRow(CsrMatrix matrix, int row, int[] newColumn) {
    reserve(matrix.rowLength(row));
    int end = matrix.rowStart()[row + 1];
    int filled = size;
    for (int entry = matrix.rowStart()[row]; entry < end; entry++) {
      int at = newColumn[matrix.column()[entry]];
      if (at >= 0) {
        filled = place(at, matrix.value()[entry], filled);
      }
    }
    size = filled;
  }

  /**
   * Adds {@code factor} times a row that stores its columns in whole blocks of that width, each in
   * order. All that is added to this row must come in the same blocks.
   */
  public void addBlocks(double factor, CsrMatrix matrix, int row, int width) {
    reserve(matrix.rowLength(row));
    int[] from = matrix.column();
    double[] amount = matrix.value();
    double[] sum = value;
    int end = matrix.rowStart()[row + 1];
    for (int entry = matrix.rowStart()[row]; entry < end; entry += width) {
      int slot = slotOfColumn[from[entry]];
      if (slot < rowBegin) {
        slot = size;
        slotOfColumn[from[entry]] = slot;
        System.arraycopy(from, entry, column, slot, width);
        size += width;
      }
      // A loop this short costs more than its arithmetic, so the widths of elasticity have none.
      if (width == 3 || width == 6) {
        addThree(factor, amount, entry, sum, slot);
        if (width == 6) {
          addThree(factor, amount, entry + 3, sum, slot + 3);
        }
      } else {
        for (int k = 0; k < width; k++) {
          sum[slot + k] += factor * amount[entry + k];
        }
      }
    }
  }

  private static void addThree(double factor, double[] amount, int from, double[] sum, int to) {
    sum[to] += factor * amount[from];
    sum[to + 1] += factor * amount[from + 1];
    sum[to + 2] += factor * amount[from + 2];
  }

  /**
   * Adds one entry, and returns the new size. It has no branch, because no processor can predict
   * whether a column is new.
   */
  private int place(int at, double amount, int filled) {
    int known = slotOfColumn[at];
    int fresh = (known - rowBegin) >> 31;
    int slot = known + ((filled - known) & fresh);
    slotOfColumn[at] = slot;
    column[slot] = at;
    value[slot] += amount;
    return filled - fresh;
  }

  /** Ends the row, and returns its length. */
  int endRow() {
    int length = size - rowBegin;
    rowBegin = size;
    return length;
  }

  /** Hands over the rows so far, and starts afresh. */
  Entries drain() {
    Entries entries = new Entries(Arrays.copyOf(column, size), Arrays.copyOf(value, size));
    for (int slot = 0; slot < size; slot++) {
      slotOfColumn[column[slot]] = -1;
    }
    Arrays.fill(value, 0, size, 0);
    rowBegin = 0;
    size = 0;
    return entries;
  }

  private void reserve(int more) {
    if (more > column.length - size) {
      int needed = LocalSize.of((long) size + more, "matrix entries");
      int capacity = LocalSize.grown(needed - 1, "matrix entries");
      column = Arrays.copyOf(column, capacity);
      value = Arrays.copyOf(value, capacity);
    }
  }

  record Entries(int[] column, double[] value) {}
}
