package rapnet.backend.cpu;

import java.util.Arrays;

/** Holds a slice while it is filled. The scattered writes then stay in the first-level cache. */
final class SliceBuffer {
  private static final int HEIGHT = Slices.HEIGHT;

  private int[] column = new int[0];
  private double[] value = new double[0];
  private int runValues;
  private int length;

  /** Starts an empty slice. One spare step follows it, to take the entries that overflow. */
  void clear(SliceShape shape) {
    runValues = shape.runs().length * HEIGHT;
    length = runValues + shape.width() * HEIGHT;
    if (length + HEIGHT > value.length) {
      column = new int[2 * length + HEIGHT];
      value = new double[column.length];
    }
    Arrays.fill(column, runValues, length, 0);
    Arrays.fill(value, 0, length, 0);
  }

  int[] column() {
    return column;
  }

  /**
   * The values of the runs, then those of the gathered steps. {@link #column} has the same layout.
   */
  double[] value() {
    return value;
  }

  int firstGathered() {
    return runValues;
  }

  int length() {
    return length;
  }

  void copyTo(Slices slices, int slice, ValueDeduplicator values) {
    System.arraycopy(column, runValues, slices.column(), slices.start()[slice], length - runValues);
    values.add(value, length);
  }
}
