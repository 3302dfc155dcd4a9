package rapnet;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;

/** What this process holds: bytes on the heap and in buffers beside it, and threads. */
record Footprint(long heap, long buffers, int threads) {
  static Footprint now() {
    System.gc();
    return new Footprint(
        // As the collection left it: the present figure counts each thread's allocation buffer.
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
            .sum(),
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .mapToLong(BufferPoolMXBean::getMemoryUsed)
            .sum(),
        ManagementFactory.getThreadMXBean().getThreadCount());
  }
}
