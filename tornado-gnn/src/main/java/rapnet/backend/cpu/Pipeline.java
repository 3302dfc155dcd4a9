package rapnet.backend.cpu;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rapnet.backend.RowOrder;
import rapnet.threads.Workers;

/**
 * Fuses operations. It queues at most one sparse product and then any number of row-by-row steps,
 * and runs them all on one block of rows before the next. So a block stays in the cache from step
 * to step, and the threads synchronise only once.
 */
// Vectors and orders are compared by identity. A record's equals would give the same answer,
// slowly.
@SuppressWarnings("ReferenceEquality")
final class Pipeline {
  static final int MOST_STEPS = 40;
  // Work is counted in matrix entries. A block must take some microseconds, or handing it to a
  // thread would not pay.
  private static final int BLOCK_WORK = 8000;
  private static final int ROW_WORK = 4;
  private static final int MOST_BLOCKS = 512;
  // This many entries of each of a few vectors stay in the first-level cache.
  private static final int CHUNK_ENTRIES = 1024;

  private final Workers workers;
  private final int columns;
  private final List<Step> steps = new ArrayList<>();
  private final List<Runnable> afterwards = new ArrayList<>();
  private @Nullable RowOrder order;
  private @Nullable ProductStep product;

  /** An operation on the stored rows between two bounds. */
  @FunctionalInterface
  interface Step {
    void run(int from, int to);
  }

  Pipeline(Workers workers, int columns) {
    this.workers = workers;
    this.columns = columns;
  }

  /**
   * The number of rows that a thread takes at once. It does not depend on the number of threads, so
   * neither does the rounding of a dot product.
   */
  int blockRows(RowOrder rows) {
    long work = (long) columns * (rows.entries() + ROW_WORK * (long) rows.rows());
    long blocks = Math.clamp(work / (columns == 1 ? BLOCK_WORK : 4 * BLOCK_WORK), 1, MOST_BLOCKS);
    return Math.max(1, (int) Math.ceilDiv(rows.rows(), blocks * RowList.GROUP_ROWS))
        * RowList.GROUP_ROWS;
  }

  /** Collective. Queues a product. It may read any row, so the earlier operations run first. */
  void begin(RowOrder rows, ProductStep step) {
    flush();
    order = rows;
    product = step;
  }

  /**
   * Collective. Runs the queue if a step that writes that array on these rows cannot join it.
   * Returns the number that the step will have.
   */
  int reserveStep(RowOrder rows, @Nullable Numbers written) {
    if (rows != order
        || steps.size() == MOST_STEPS
        || (product != null && product.operand() == written)) {
      flush();
      order = rows;
    }
    return steps.size();
  }

  /** Queues a step for which {@link #reserveStep} has made room. */
  void add(Step step) {
    steps.add(step);
  }

  /** Queues an action that runs once all blocks are done. */
  void then(Runnable action) {
    afterwards.add(action);
  }

  /** Collective. */
  void flush() {
    RowOrder rows = order;
    if (rows == null) {
      return;
    }
    ProductStep first = product;
    if (first == null) {
      forBlocks(rows, (from, to, _) -> runBlock(null, from, to));
    } else {
      runAfter(first, rows);
    }
    for (int i = 0; i < afterwards.size(); i++) {
      afterwards.get(i).run();
    }
    afterwards.clear();
    steps.clear();
    order = null;
    product = null;
  }

  /** Blocks that need no ghosts are finished while the halo travels. */
  private void runAfter(ProductStep first, RowOrder rows) {
    boolean exchanges = first.startExchange();
    forBlocks(rows, (from, to, _) -> runBlock(first, from, to));
    if (exchanges) {
      Numbers ghosts = first.finishExchange();
      forBlocks(
          rows,
          (from, to, _) -> {
            if (first.needsGhosts(from, to)) {
              first.addGhosts(ghosts, from, to);
              runBlock(null, from, to);
            }
          });
    }
  }

  private void runBlock(@Nullable ProductStep first, int from, int to) {
    int ready = first != null && first.needsGhosts(from, to) ? 0 : steps.size();
    int chunkRows = CHUNK_ENTRIES / columns;
    for (int begin = from; begin < to; begin += chunkRows) {
      int end = Math.min(to, begin + chunkRows);
      if (first != null) {
        first.addOwned(begin, end);
      }
      for (int i = 0; i < ready; i++) {
        steps.get(i).run(begin, end);
      }
    }
  }

  private void forBlocks(RowOrder rows, Workers.Block body) {
    workers.forEachBlock(rows.paddedRows(), blockRows(rows), body);
  }
}
