package rapnet.dist;

import java.util.Arrays;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.RowSum;

/**
 * A sparse accumulator: a vector that can be read at any index, and is cleared in time proportional
 * to its entries.
 */
public final class Accumulator {
  private final double[] value;
  private final boolean[] present;
  private int[] index = new int[256];
  private int size;

  public Accumulator(int length) {
    value = new double[length];
    present = new boolean[length];
  }

  public void add(int at, double amount) {
    reserve(1);
    if (!present[at]) {
      present[at] = true;
      index[size++] = at;
    }
    value[at] += amount;
  }

  public void addRow(double factor, CsrMatrix matrix, int row) {
    int[] column = matrix.column();
    double[] entries = matrix.value();
    int begin = matrix.rowStart()[row];
    int end = matrix.rowStart()[row + 1];
    reserve(end - begin);
    int[] listed = index;
    int filled = size;
    for (int entry = begin; entry < end; entry++) {
      int at = column[entry];
      value[at] += factor * entries[entry];
      if (!present[at]) {
        present[at] = true;
        listed[filled++] = at;
      }
    }
    size = filled;
  }

  /** Adds a row of {@code left} times {@code right}. */
  public void addProduct(CsrMatrix left, int row, CsrMatrix right) {
    int end = left.rowStart()[row + 1];
    for (int entry = left.rowStart()[row]; entry < end; entry++) {
      addRow(left.value()[entry], right, left.column()[entry]);
    }
  }

  /** Adds {@code left} times {@code right}, and clears {@code left}. */
  public void addProduct(Accumulator left, CsrMatrix right) {
    for (int slot = 0; slot < left.size; slot++) {
      int at = left.index[slot];
      left.present[at] = false;
      addRow(left.take(at), right, at);
    }
    left.size = 0;
  }

  /** Adds this to a row that is being built, and clears it. */
  public void moveTo(RowSum sum) {
    for (int slot = 0; slot < size; slot++) {
      present[index[slot]] = false;
      sum.add(index[slot], take(index[slot]));
    }
    size = 0;
  }

  public double get(int at) {
    return value[at];
  }

  /** Returns the value at an index, and leaves zero there. */
  public double take(int at) {
    double taken = value[at];
    value[at] = 0;
    return taken;
  }

  /** The number of indices that were added to. */
  public int size() {
    return size;
  }

  /** Those indices, in the order of their first addition. */
  public int index(int slot) {
    return index[slot];
  }

  public void clear() {
    for (int slot = 0; slot < size; slot++) {
      value[index[slot]] = 0;
      present[index[slot]] = false;
    }
    size = 0;
  }

  private void reserve(int more) {
    if (more > index.length - size) {
      index = Arrays.copyOf(index, LocalSize.grown(size + more, "matrix entries"));
    }
  }
}
