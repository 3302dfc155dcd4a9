package rapnet.backend.device;

import java.lang.foreign.MemorySegment;
import java.lang.ref.WeakReference;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import rapnet.backend.device.Device.Pool;
import rapnet.comm.Communicator;

/**
 * Allocates regions of a device's pools, first fit. Nobody closes a packed matrix, so a region also
 * counts as free once the garbage collector has taken it.
 */
public final class DeviceMemory {
  // Aligned regions let the loads of a warp fall in as few cache lines as possible.
  private static final int ALIGNMENT = 32;

  private final Device device;
  private final Map<Pool, SortedMap<Integer, WeakReference<Region>>> taken =
      new EnumMap<>(Pool.class);

  public DeviceMemory(Device device) {
    this.device = device;
  }

  public Device device() {
    return device;
  }

  /** Collective. Runs work that allocates and does not communicate; all ranks fail together. */
  static <T> T collectively(Communicator comm, Supplier<T> work) {
    T result;
    try {
      result = work.get();
    } catch (DeviceFullException full) {
      comm.any(true);
      throw full;
    }
    if (comm.any(false)) {
      throw new DeviceFullException(
          "another rank's device is out of memory: use more ranks, or raise --device-memory");
    }
    return result;
  }

  /** Returns a region whose contents are undefined. */
  Region allocate(Pool pool, long length) {
    return tryAllocate(pool, length)
        .or(
            () -> {
              System.gc();
              return tryAllocate(pool, length);
            })
        .orElseThrow(() -> full(pool, length));
  }

  synchronized Optional<Region> tryAllocate(Pool pool, long length) {
    if (length == 0) {
      return Optional.of(new Region(pool, 0, 0));
    }
    long start = 0;
    for (WeakReference<Region> reference : takenFrom(pool).values()) {
      Region held = reference.get();
      if (held != null) {
        if (held.start() - start >= length) {
          break;
        }
        start = Math.ceilDiv((long) held.start() + held.length(), ALIGNMENT) * ALIGNMENT;
      }
    }
    if (start + length > device.capacity(pool)) {
      return Optional.empty();
    }
    Region region = new Region(pool, (int) start, (int) length);
    takenFrom(pool).values().removeIf(reference -> reference.refersTo(null));
    takenFrom(pool).put(region.start(), new WeakReference<>(region));
    return Optional.of(region);
  }

  synchronized void release(Region region) {
    takenFrom(region.pool()).values().removeIf(reference -> reference.refersTo(region));
  }

  /** Returns a new region that holds these elements. */
  Region store(Pool pool, MemorySegment elements) {
    Region region = allocate(pool, elements.byteSize() / pool.bytes());
    device.write(pool, region.start(), elements);
    return region;
  }

  Region store(int[] numbers) {
    return store(Pool.INTS, MemorySegment.ofArray(numbers));
  }

  /** Stores the numbers, and rounds them if the pool holds floats. */
  Region store(Pool pool, double[] numbers) {
    if (pool == Pool.DOUBLES) {
      return store(pool, MemorySegment.ofArray(numbers));
    }
    float[] rounded = new float[numbers.length];
    for (int i = 0; i < rounded.length; i++) {
      rounded[i] = (float) numbers[i];
    }
    return store(pool, MemorySegment.ofArray(rounded));
  }

  private SortedMap<Integer, WeakReference<Region>> takenFrom(Pool pool) {
    return taken.computeIfAbsent(pool, _ -> new TreeMap<>());
  }

  private DeviceFullException full(Pool pool, long length) {
    return new DeviceFullException(
        String.format(
            Locale.ROOT,
            "the device is out of memory (no room for %.1f MB more among its %.1f MB of %s): use"
                + " more ranks, or raise --device-memory",
            1e-6 * length * pool.bytes(),
            1e-6 * device.capacity(pool) * pool.bytes(),
            pool.name().toLowerCase(Locale.ROOT)));
  }
}
