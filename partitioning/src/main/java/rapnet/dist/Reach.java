package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Reduction;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;

/** A breadth-first search across ranks that only counts. Its cost follows what it reaches. */
public final class Reach {
  private final DistributedMatrix matrix;
  private final boolean[] seen;
  private int[] queue = new int[256];
  private int head;
  private int tail;

  private Reach(DistributedMatrix matrix) {
    this.matrix = matrix;
    seen = new boolean[matrix.local().columns()];
  }

  /** Collective. Whether that many rows lie within so many steps of the seeds, which are owned. */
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
    Halo halo = matrix.halo();
    long[] marks = new long[halo.index().ghosts().length];
    for (int ghost = 0; ghost < marks.length; ghost++) {
      marks[ghost] = seen[halo.index().owned() + ghost] ? 1 : 0;
    }
    long[] incoming = halo.toGhosts().reversed().send(marks);
    for (int i = 0; i < incoming.length; i++) {
      if (incoming[i] != 0) {
        visit(halo.shared()[i]);
      }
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
    }
  }
}
