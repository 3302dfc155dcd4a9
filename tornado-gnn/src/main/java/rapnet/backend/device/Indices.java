package rapnet.backend.device;

import java.util.ArrayList;
import java.util.List;
import rapnet.comm.Communicator;

/** Numbers of rows or edges, which both the host and the device read. */
record Indices(int[] host, Region device) {
  /** Lists that are released together. */
  static final class Batch implements AutoCloseable {
    private final DeviceMemory memory;
    private final List<Indices> stored = new ArrayList<>();

    Batch(DeviceMemory memory) {
      this.memory = memory;
    }

    /** Collective. Uploads the lists, and returns all that the batch holds, in order. */
    List<Indices> store(Communicator comm, List<int[]> lists) {
      return DeviceMemory.collectively(
          comm,
          () -> {
            lists.forEach(list -> stored.add(new Indices(list, memory.store(list))));
            return List.copyOf(stored);
          });
    }

    @Override
    public void close() {
      stored.forEach(list -> memory.release(list.device()));
    }
  }
}
