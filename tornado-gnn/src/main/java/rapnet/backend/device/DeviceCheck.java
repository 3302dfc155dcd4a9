package rapnet.backend.device;

import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import rapnet.backend.device.Device.Pool;
import rapnet.fault.EnvironmentException;

/**
 * Tries a device that was just opened. A driver may fail to allocate and only print that, or refuse
 * a kernel, and now the ranks can still agree to do without it.
 */
public final class DeviceCheck {
  private static final int TERMS = 3 * Device.GROUP;

  private DeviceCheck() {}

  /** Closes a device that fails. */
  public static void require(Device device) {
    try {
      if (!reachesItsEnds(device) || !sumsSquares(device)) {
        throw new EnvironmentException(
            "the device gave a wrong answer in a first check; if other programs use its memory,"
                + " lower --device-memory");
      }
    } catch (RuntimeException failure) {
      // If closing fails too, that must not hide the first failure.
      try (device) {
        throw failure;
      }
    }
  }

  private static boolean reachesItsEnds(Device device) {
    int lastInt = device.capacity(Pool.INTS) - 1;
    int lastFloat = device.capacity(Pool.FLOATS) - 1;
    int lastDouble = device.capacity(Pool.DOUBLES) - 1;
    float[] single = new float[1];
    double[] exact = new double[1];
    device.write(Pool.INTS, lastInt, MemorySegment.ofArray(new int[] {lastFloat}));
    device.write(Pool.FLOATS, lastFloat, MemorySegment.ofArray(new float[] {1.5f}));
    device.write(Pool.DOUBLES, lastDouble, MemorySegment.ofArray(new double[] {Math.PI}));
    device.read(Pool.FLOATS, 0, lastInt, 1, MemorySegment.ofArray(single));
    device.read(Pool.DOUBLES, lastDouble, Device.NONE, 1, MemorySegment.ofArray(exact));
    return single[0] == 1.5f && exact[0] == Math.PI;
  }

  private static boolean sumsSquares(Device device) {
    DeviceMemory memory = new DeviceMemory(device);
    Region numbers =
        memory.store(Pool.DOUBLES, IntStream.range(0, TERMS).asDoubleStream().toArray());
    double[] sum = new double[1];
    try (LaunchQueue queue = new LaunchQueue(memory, 1)) {
      queue.reserve(TERMS);
      queue.addDot(numbers, numbers, sum, 0);
      queue.flush();
    }
    return sum[0] == IntStream.range(0, TERMS).map(term -> term * term).sum();
  }
}
