package rapnet.threads;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A pool for loops that last microseconds. The caller takes part, idle threads spin briefly before
 * they sleep, and blocks are claimed one by one, so a descheduled thread holds nobody up for long.
 * Block bounds never depend on the number of threads, so sums by block are repeatable.
 */
public final class Workers implements AutoCloseable {
  /** Runs every loop on the calling thread. */
  public static final Workers SERIAL = new Workers(1);

  private static final long SPIN_NANOS = 200_000;

  private final Thread[] helpers;
  private final AtomicReference<@Nullable Loop> current = new AtomicReference<>();
  private final AtomicInteger sleepers = new AtomicInteger();
  private volatile boolean closed;

  /** The body of a loop. */
  @FunctionalInterface
  public interface Block {
    /** Handles the items from {@code from} up to {@code to}; {@code worker} indexes scratch. */
    void run(int from, int to, int worker);
  }

  public Workers(int threads) {
    helpers = new Thread[threads - 1];
    for (int i = 0; i < helpers.length; i++) {
      int worker = i + 1;
      helpers[i] =
          Thread.ofPlatform().daemon().name("rapnet-worker-" + worker).start(() -> serve(worker));
    }
  }

  public int threads() {
    return helpers.length + 1;
  }

  /** Runs the body on consecutive blocks of {@code blockSize} items, and waits for all of them. */
  public void forEachBlock(int items, int blockSize, Block body) {
    if (helpers.length > 0 && items > blockSize) {
      Loop loop = new Loop(items, blockSize, threads(), body);
      // A nested loop, or one from a second caller, finds the pool busy and runs by itself.
      if (current.compareAndSet(null, loop)) {
        share(loop);
        return;
      }
    }
    for (long from = 0; from < items; from += blockSize) {
      body.run((int) from, (int) Math.min(items, from + blockSize), 0);
    }
  }

  @Override
  public void close() {
    closed = true;
    wakeHelpers();
  }

  private void share(Loop loop) {
    if (sleepers.get() > 0) {
      wakeHelpers();
    }
    loop.work(0);
    for (int spins = 0; !loop.isDone(); spins++) {
      if (spins < 10_000) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(20_000);
      }
    }
    current.set(null);
    Throwable failure = loop.failure;
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure instanceof Error error) {
      throw error;
    }
  }

  private void wakeHelpers() {
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
  }

  private void serve(int worker) {
    long idleSince = System.nanoTime();
    long served = 0;
    while (!closed) {
      Loop loop = current.get();
      if (loop != null && loop.serial != served) {
        served = loop.serial;
        loop.work(worker);
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        sleepers.incrementAndGet();
        Loop latest = current.get();
        if (latest == null || latest.serial == served) {
          LockSupport.park(this);
        }
        sleepers.decrementAndGet();
        idleSince = System.nanoTime();
      }
    }
  }

  /** Each thread starts on its own stretch of blocks, which its cache may still hold. */
  private static final class Loop {
    // Each counter has cache lines of its own. Passing a line between cores can take 300 ns.
    private static final int SPACING = 32;
    private static final AtomicLong SERIALS = new AtomicLong();

    private final long serial = SERIALS.incrementAndGet();
    private final int threads;
    private final int items;
    private final int blockSize;
    private final long blocks;
    private final Block body;
    // The blocks claimed from each stretch, and after those the blocks done.
    private final AtomicIntegerArray counters;
    private volatile @Nullable Throwable failure;

    Loop(int items, int blockSize, int threads, Block body) {
      this.items = items;
      this.blockSize = blockSize;
      this.body = body;
      blocks = Math.ceilDiv(items, blockSize);
      this.threads = threads;
      counters = new AtomicIntegerArray((threads + 2) * SPACING);
    }

    boolean isDone() {
      return counters.get((threads + 1) * SPACING) == blocks;
    }

    /** Runs blocks until all are claimed. */
    void work(int worker) {
      int done = 0;
      for (int turn = 0; turn < threads; turn++) {
        int stretch = (worker + turn) % threads;
        long first = blocks * stretch / threads;
        long length = blocks * (stretch + 1) / threads - first;
        int counter = (stretch + 1) * SPACING;
        while (counters.get(counter) < length) {
          int claimed = counters.getAndIncrement(counter);
          if (claimed < length) {
            runBlock((first + claimed) * blockSize, worker);
            done++;
          }
        }
        if (done > 0) {
          counters.addAndGet((threads + 1) * SPACING, done);
          done = 0;
        }
      }
    }

    private void runBlock(long from, int worker) {
      try {
        if (failure == null) {
          body.run((int) from, (int) Math.min(items, from + blockSize), worker);
        }
      } catch (RuntimeException | Error thrown) {
        failure = thrown;
      }
    }
  }
}
