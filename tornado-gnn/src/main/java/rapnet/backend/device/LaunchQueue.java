package rapnet.backend.device;

import static rapnet.backend.device.SolveArguments.MOST_DOTS;
import static rapnet.backend.device.SolveArguments.MOST_STEPS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.backend.device.Device.Pool;

/** Fuses operations into one launch: at most one sparse product, then steps, then dot products. */
final class LaunchQueue implements AutoCloseable {
  private final DeviceMemory memory;
  private final int columns;
  private final int[] arguments = new int[SolveArguments.SIZE];
  private final double[] coefficients;
  private final List<Step> steps = new ArrayList<>();
  private final List<Dot> dots = new ArrayList<>();
  private Region partialSums = new Region(Pool.DOUBLES, 0, 0);
  private int length;

  private record Dot(Region x, Region y, double[] sums, int offset) {}

  LaunchQueue(DeviceMemory memory, int columns) {
    this.memory = memory;
    this.columns = columns;
    coefficients = new double[2 * MOST_STEPS * columns];
    arguments[SolveArguments.SHIFT] = Integer.numberOfTrailingZeros(columns);
    arguments[SolveArguments.SLICE_STARTS] = Device.NONE;
  }

  /** Copies without queueing, between any precisions. */
  static void copy(DeviceMemory memory, Region source, Region target) {
    LaunchQueue queue = new LaunchQueue(memory, 1);
    queue.add(Step.to(target).plus(new double[] {1}, source));
    queue.flush();
  }

  /** Makes room for the dot products of vectors this long. */
  void reserve(int vectorLength) {
    long needed = (long) MOST_DOTS * Math.ceilDiv(vectorLength, Device.GROUP) * columns;
    if (needed > partialSums.length()) {
      Region larger = memory.allocate(Pool.DOUBLES, needed);
      memory.release(partialSums);
      partialSums = larger;
    }
  }

  /** Collective. Queues a product. It may read any row, so the earlier operations run first. */
  void begin(ProductBuffers matrix, Region operand, Step first) {
    flush();
    matrix.prepare(operand, arguments);
    length = first.result().length();
    record(first);
  }

  void add(Step step) {
    Region result = step.result();
    boolean readByOthers =
        arguments[SolveArguments.SLICE_STARTS] != Device.NONE
            && arguments[SolveArguments.OPERAND] == result.address();
    boolean readLater = dots.stream().anyMatch(dot -> dot.x.equals(result) || dot.y.equals(result));
    flushIfNeeded(result, steps.size() == MOST_STEPS || readByOthers || readLater);
    record(step);
  }

  void addDot(Region x, Region y, double[] sums, int offset) {
    flushIfNeeded(x, dots.size() == MOST_DOTS);
    arguments[SolveArguments.DOTS + 2 * dots.size()] = x.address();
    arguments[SolveArguments.DOTS + 2 * dots.size() + 1] = y.address();
    dots.add(new Dot(x, y, sums, offset));
  }

  void flush() {
    int groups = Math.ceilDiv(length, Device.GROUP);
    double[] totals = new double[dots.size() * columns];
    if (groups > 0) {
      arguments[SolveArguments.LENGTH] = length;
      arguments[SolveArguments.STEP_COUNT] = steps.size();
      arguments[SolveArguments.DOT_COUNT] = dots.size();
      arguments[SolveArguments.GROUP_COUNT] = groups;
      arguments[SolveArguments.PARTIAL_SUMS] = partialSums.start();
      memory.device().launch(Device.Kernel.ROWS, groups, arguments, coefficients);
      if (!dots.isEmpty()) {
        totals = memory.device().total(partialSums.start(), groups, dots.size(), columns);
      }
    }
    for (int i = 0; i < dots.size(); i++) {
      System.arraycopy(totals, i * columns, dots.get(i).sums, dots.get(i).offset, columns);
    }
    steps.clear();
    dots.clear();
    length = 0;
    arguments[SolveArguments.SLICE_STARTS] = Device.NONE;
    Arrays.fill(coefficients, 0);
  }

  @Override
  public void close() {
    memory.release(partialSums);
  }

  private void flushIfNeeded(Region vector, boolean mustWait) {
    if (mustWait || vector.length() != length) {
      flush();
      length = vector.length();
    }
  }

  private void record(Step step) {
    step.writeTo(steps.size(), columns, arguments, coefficients);
    steps.add(step);
  }
}
