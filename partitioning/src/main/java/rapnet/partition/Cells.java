package rapnet.partition;

import java.util.Arrays;
import java.util.SplittableRandom;
import rapnet.comm.Route;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.sparse.Prefetch;

/**
 * Voronoi cells of a graph, grown breadth first from random seeds. Each edge is followed once, and
 * each ghost is sent once, however badly the rows are numbered.
 */
final class Cells {
  static final int UNREACHED = -1;

  private final RowLayout rows;
  private final LocalIndex index;
  private final CsrMatrix local;
  private final long hubLength;
  // By local node, ghosts included.
  private final int[] cell;
  // The nodes in the order in which they were reached, with a spare slot.
  private final int[] queue;
  private int tail;

  private Cells(DistributedMatrix graph, long hubLength) {
    this.hubLength = hubLength;
    rows = graph.rows();
    index = graph.halo().index();
    local = graph.local();
    cell = new int[index.size()];
    Arrays.fill(cell, UNREACHED);
    queue = new int[cell.length + 1];
  }

  /**
   * Collective. The cell of each owned row. There are no more cells than rows, and none grows on
   * from a row longer than {@code hubLength}.
   */
  static int[] grow(DistributedMatrix graph, int cells, long hubLength) {
    Cells growth = new Cells(graph, hubLength);
    growth.sow(cells);
    for (int head = 0; graph.comm().any(head < growth.tail); ) {
      int end = growth.tail;
      for (; head < end; head = Math.min(end, head + Prefetch.BATCH)) {
        growth.spread(head, Math.min(end, head + Prefetch.BATCH));
      }
      growth.handOverGhosts(end);
    }
    return Arrays.copyOf(growth.cell, graph.rows().owned());
  }

  /** One seed in each of as many runs of rows, so that no two coincide. */
  private void sow(int cells) {
    SplittableRandom random = new SplittableRandom(1);
    long run = rows.total() / cells;
    for (int seed = 0; seed < cells; seed++) {
      long row = seed * run + random.nextLong(run);
      if (rows.owns(row)) {
        reach((int) (row - rows.first()), seed);
      }
    }
  }

  private void spread(int from, int to) {
    Prefetch.columns(local, queue, from, to);
    int[] start = local.rowStart();
    int[] column = local.column();
    int[] cellOf = cell;
    int[] reached = queue;
    int filled = tail;
    for (int head = from; head < to; head++) {
      int row = reached[head];
      int own = cellOf[row];
      int end = start[row + 1] - start[row] > hubLength ? 0 : start[row + 1];
      for (int entry = start[row]; entry < end; entry++) {
        // A branch here would be mispredicted half of the time.
        int node = column[entry];
        int before = cellOf[node];
        cellOf[node] = before + ((own + 1) & (before >> 31));
        reached[filled] = node;
        filled += before >>> 31;
      }
    }
    tail = filled;
  }

  /** Collective. The ghosts in the queue from there on go to their owners, who queue them. */
  private void handOverGhosts(int from) {
    int[] owner = new int[tail - from];
    long[] claim = new long[owner.length];
    tail = from;
    for (int i = 0; i < owner.length; i++) {
      int node = queue[from + i];
      owner[i] = -1;
      if (node < rows.owned()) {
        queue[tail++] = node;
      } else {
        long row = index.global(node);
        owner[i] = rows.ownerOf(row);
        claim[i] = (row - rows.firstOf(owner[i])) << Integer.SIZE | cell[node];
      }
    }
    Buckets byOwner = Buckets.of(owner, rows.comm().size());
    Route route = Route.sending(rows.comm(), byOwner.sizes());
    for (long arrived : route.send(Permutations.select(claim, byOwner.item()))) {
      reach((int) (arrived >> Integer.SIZE), (int) arrived);
    }
  }

  private void reach(int row, int by) {
    if (cell[row] == UNREACHED) {
      cell[row] = by;
      queue[tail++] = row;
    }
  }
}
