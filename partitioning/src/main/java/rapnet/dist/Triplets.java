package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.comm.Route;
import rapnet.sparse.Buckets;
import rapnet.sparse.LocalSize;

/** A growing list of matrix entries with global, zero-based indices. */
public final class Triplets {
  private static final int WORDS = 3;

  private long[] row;
  private long[] column;
  private double[] value;
  private int size;

  public Triplets() {
    this(16);
  }

  public Triplets(int expected) {
    row = new long[expected];
    column = new long[expected];
    value = new double[expected];
  }

  public void add(long atRow, long atColumn, double amount) {
    if (size == row.length) {
      resize(LocalSize.grown(size, "matrix entries"));
    }
    row[size] = atRow;
    column[size] = atColumn;
    value[size++] = amount;
  }

  public int size() {
    return size;
  }

  /** Collective. The entries of all ranks that fall in this rank's rows, without spare capacity. */
  Triplets deliver(RowLayout rows) {
    Communicator comm = rows.comm();
    int[] owner = new int[size];
    boolean allMine = true;
    for (int i = 0; i < size; i++) {
      owner[i] = rows.ownerOf(row[i]);
      allMine &= owner[i] == comm.rank();
    }
    if (!comm.any(!allMine)) {
      resize(size);
      return this;
    }
    Buckets byOwner = Buckets.of(owner, comm.size());
    long[] packed = new long[LocalSize.of((long) WORDS * size, "matrix entries")];
    for (int i = 0; i < size; i++) {
      int entry = byOwner.item()[i];
      packed[WORDS * i] = row[entry];
      packed[WORDS * i + 1] = column[entry];
      packed[WORDS * i + 2] = Double.doubleToRawLongBits(value[entry]);
    }
    packed = Route.sending(comm, byOwner.sizes()).send(packed, WORDS);
    Triplets mine = new Triplets(packed.length / WORDS);
    for (int at = 0; at < packed.length; at += WORDS) {
      mine.add(packed[at], packed[at + 1], Double.longBitsToDouble(packed[at + 2]));
    }
    return mine;
  }

  long[] rows() {
    return row;
  }

  long[] columns() {
    return column;
  }

  double[] values() {
    return value;
  }

  private void resize(int capacity) {
    if (capacity != row.length) {
      row = Arrays.copyOf(row, capacity);
      column = Arrays.copyOf(column, capacity);
      value = Arrays.copyOf(value, capacity);
    }
  }
}
