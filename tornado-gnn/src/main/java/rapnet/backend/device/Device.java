package rapnet.backend.device;

import java.lang.foreign.MemorySegment;

/**
 * An open device. All data lies in three large arrays, the pools, and a launch names its operands
 * by their offsets in them. So each kernel is compiled once, and serves every level and solve. Any
 * thread may call, and a call returns once the device is done.
 */
public interface Device extends AutoCloseable {
  /** The number of threads in a work-group. */
  int GROUP = 256;

  /** The offset of an operand that is left out. */
  int NONE = Integer.MAX_VALUE;

  /** The three arrays. */
  enum Pool {
    INTS(Integer.BYTES),
    FLOATS(Float.BYTES),
    DOUBLES(Double.BYTES);

    private final int bytes;

    Pool(int bytes) {
      this.bytes = bytes;
    }

    public int bytes() {
      return bytes;
    }
  }

  /** The kernels; {@link SolveArguments} and {@link NetworkArguments} lay out what they read. */
  enum Kernel {
    ROWS,
    HUBS,
    DENSE,
    GATE
  }

  /** What the runtime's own profiler saw. */
  record Usage(
      long launches, long bytesIn, long bytesOut, long compilations, double compileSeconds) {}

  /** The number of elements in a pool. */
  int capacity(Pool pool);

  void write(Pool pool, int start, MemorySegment source);

  /**
   * Fills the target with rows of {@code width} numbers, from a table at {@code start}.
   *
   * @param rows the offset of a list of row numbers among the ints, or {@link #NONE} for
   *     consecutive rows
   */
  void read(Pool pool, int start, int rows, int width, MemorySegment target);

  void launch(Kernel kernel, int groups, int[] arguments, double[] coefficients);

  /** Adds up the partial sums of a {@link Kernel#ROWS} launch, for each dot product and column. */
  double[] total(int partialSums, int groups, int dots, int columns);

  /** Runs the work under the profiler, which makes it slower. */
  Usage profile(Runnable work);

  @Override
  void close();
}
