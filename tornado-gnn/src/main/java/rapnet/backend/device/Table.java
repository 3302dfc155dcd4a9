package rapnet.backend.device;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;
import rapnet.backend.device.Device.Pool;
import rapnet.sparse.LocalSize;

/**
 * Rows of floats for the network. They stay on the device if there is room. Otherwise they spill to
 * the host, and are copied through a window on the device one chunk at a time.
 */
final class Table implements AutoCloseable {
  private final DeviceMemory memory;
  private final int width;
  private final @Nullable Region resident;
  private final float[] spilled;

  /** Makes a table whose contents are undefined. */
  Table(DeviceMemory memory, int rows, int width) {
    this.memory = memory;
    this.width = width;
    long length = (long) rows * width;
    resident = memory.tryAllocate(Pool.FLOATS, length).orElse(null);
    spilled = new float[resident == null ? LocalSize.of(length, "state values") : 0];
  }

  static Table of(DeviceMemory memory, float[] values, int width) {
    Table table = new Table(memory, values.length / width, width);
    table.write(0, values);
    return table;
  }

  int width() {
    return width;
  }

  boolean isResident() {
    return resident != null;
  }

  /** The offset at which a kernel should write the rows from {@code row} on. */
  int address(int row, Region window) {
    return resident == null ? window.start() : resident.start() + row * width;
  }

  /** Makes sure that these rows are on the device, and returns their offset. */
  int load(int row, int count, Region window) {
    if (resident == null) {
      memory.device().write(Pool.FLOATS, window.start(), hostRows(row, count));
    }
    return address(row, window);
  }

  /** Saves rows that a kernel has written, if they are only in the window. */
  void writeBack(int row, int count, Region window) {
    if (resident == null) {
      memory.device().read(Pool.FLOATS, window.start(), Device.NONE, 1, hostRows(row, count));
    }
  }

  void write(int row, float[] values) {
    if (resident == null) {
      System.arraycopy(values, 0, spilled, row * width, values.length);
    } else {
      memory
          .device()
          .write(Pool.FLOATS, resident.start() + row * width, MemorySegment.ofArray(values));
    }
  }

  /** Returns the leading rows. */
  float[] read(int rows) {
    float[] values = new float[rows * width];
    if (resident == null) {
      System.arraycopy(spilled, 0, values, 0, values.length);
    } else {
      memory
          .device()
          .read(Pool.FLOATS, resident.start(), Device.NONE, 1, MemorySegment.ofArray(values));
    }
    return values;
  }

  /** Returns the rows that {@code count} items of a list name, starting at item {@code from}. */
  float[] select(Indices list, int from, int count) {
    float[] values = new float[LocalSize.of((long) count * width, "state values")];
    if (resident == null) {
      for (int i = 0; i < count; i++) {
        System.arraycopy(spilled, list.host()[from + i] * width, values, i * width, width);
      }
    } else {
      int rows = list.device().start() + from;
      memory
          .device()
          .read(Pool.FLOATS, resident.start(), rows, width, MemorySegment.ofArray(values));
    }
    return values;
  }

  @Override
  public void close() {
    if (resident != null) {
      memory.release(resident);
    }
  }

  private MemorySegment hostRows(int row, int count) {
    long rowBytes = (long) width * Float.BYTES;
    return MemorySegment.ofArray(spilled).asSlice(row * rowBytes, count * rowBytes);
  }
}
