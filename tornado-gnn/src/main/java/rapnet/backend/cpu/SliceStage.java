package rapnet.backend.cpu;

import java.util.Arrays;

/** One slice in the making, in the first-level cache, from which it is copied whole. */
final class SliceStage {
  private static final int HEIGHT = Slices.HEIGHT;

  private int[] column = new int[0];
  private double[] value = new double[0];
  private int runValues;
  private int length;

  /** An empty slice. Beyond it lies one more step, for writes that are thrown away. */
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

  /** The runs' steps, then the gathered ones, whose columns lie at the same places. */
  double[] value() {
    return value;
  }

  int firstGathered() {
    return runValues;
  }

  int length() {
    return length;
  }

  void copyTo(Slices slices, int slice, ValuePool pool) {
    System.arraycopy(column, runValues, slices.column(), slices.start()[slice], length - runValues);
    pool.add(value, length);
  }
}
