package rapnet.backend.tornado;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import rapnet.backend.device.Device.Pool;
import rapnet.fault.EnvironmentException;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/** The device's three large arrays. */
record Pools(IntArray ints, FloatArray floats, DoubleArray doubles) {
  // An index must not overflow when TornadoVM's header or a work-group's spare threads are added.
  private static final long MOST_ELEMENTS = Integer.MAX_VALUE - (1 << 16);

  /** Divides {@code bytes} among the arrays. Each stays below {@code largestArray} bytes. */
  static Pools sharing(long bytes, long largestArray) {
    // The Krylov basis, in doubles, needs the most. Next come the cycle or the network, in floats,
    // and then the sparsity patterns.
    return new Pools(
        IntArray.fromSegmentShallow(untouched(Pool.INTS, bytes * 15 / 100, largestArray)),
        FloatArray.fromSegmentShallow(untouched(Pool.FLOATS, bytes * 35 / 100, largestArray)),
        DoubleArray.fromSegmentShallow(untouched(Pool.DOUBLES, bytes / 2, largestArray)));
  }

  TornadoNativeArray of(Pool pool) {
    return switch (pool) {
      case INTS -> ints;
      case FLOATS -> floats;
      case DOUBLES -> doubles;
    };
  }

  /**
   * TornadoVM wants a copy of each array on the host, which we never transfer. Unlike Java's, the C
   * library's zeroed memory takes no room until it is written.
   */
  @SuppressWarnings("restricted")
  private static MemorySegment untouched(Pool pool, long wanted, long largestArray) {
    long header = TornadoNativeArray.ARRAY_HEADER;
    long elements =
        Math.clamp(Math.min(wanted, largestArray - 2 * header) / pool.bytes(), 1, MOST_ELEMENTS);
    long bytes = header + elements * pool.bytes();
    MemorySegment memory = Libc.calloc(bytes);
    if (memory.address() == 0) {
      throw new EnvironmentException(
          "this process may not reserve %d MB of addresses; lower --device-memory"
              .formatted(bytes >> 20));
    }
    return memory.reinterpret(bytes, Arena.ofAuto(), Libc::free);
  }
}
