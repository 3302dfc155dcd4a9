package rapnet.dist;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.comm.Reduction;
import rapnet.comm.Route;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;

/**
 * A breadth-first search across ranks that counts the rows it reaches. Its cost is proportional to
 * that count.
 */
public final class Reach {
  private final DistributedMatrix matrix;
  private final boolean[] seen;
  private int[] queue = new int[256];
  private IntStream.Builder fresh = IntStream.builder();
  private int head;
  private int tail;

  private Reach(DistributedMatrix matrix) {
    this.matrix = matrix;
    seen = new boolean[matrix.local().columns()];
  }

  /**
   * Collective. Whether at least {@code rows} rows lie within {@code steps} edges of the seeds,
   * which are owned rows.
   */
  public static boolean covers(DistributedMatrix matrix, int[] seeds, int steps, long rows) {
    Reach search = new Reach(matrix);
    for (int seed : seeds) {
      search.visit(seed);
    }
    for (int step = 0; step < steps; step++) {
      search.expand(rows);
      search.tellOwners();
      if (matrix.comm().reduce((long) search.tail, Reduction.SUM) >= rows) {
        return true;
      }
    }
    return false;
  }

  /** A rank that has reached enough rows by itself has settled the answer, and stops. */
  private void expand(long enough) {
    CsrMatrix local = matrix.local();
    for (int end = tail; head < end && tail < enough; head++) {
      int row = queue[head];
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        visit(local.column()[entry]);
      }
    }
  }

  private void tellOwners() {
    LocalIndex index = matrix.halo().index();
    // Ghosts ascend, so they are grouped by owner.
    int[] ghosts = fresh.build().sorted().toArray();
    fresh = IntStream.builder();
    long[] rows = Arrays.stream(ghosts).mapToLong(index::global).toArray();
    int[] countByOwner = new int[matrix.comm().size()];
    for (long row : rows) {
      countByOwner[index.layout().ownerOf(row)]++;
    }
    for (long row : Route.sending(matrix.comm(), countByOwner).send(rows)) {
      visit(index.local(row));
    }
  }

  private void visit(int node) {
    if (seen[node]) {
      return;
    }
    seen[node] = true;
    if (node < matrix.local().rows()) {
      if (tail == queue.length) {
        queue = Arrays.copyOf(queue, LocalSize.grown(tail, "rows"));
      }
      queue[tail++] = node;
    } else {
      fresh.add(node);
    }
  }
}
