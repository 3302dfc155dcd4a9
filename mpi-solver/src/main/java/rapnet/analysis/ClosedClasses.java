package rapnet.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * Finds the closed classes of a directed graph: strongly connected components that no edge leaves.
 * Each supports one left null vector of the Laplacian, and all such vectors vanish on other rows.
 */
public final class ClosedClasses {
  private static final long LEAKS = -1;

  private ClosedClasses() {}

  /**
   * Collective. For each owned row, whether it lies in such a set that has no leaking row.
   *
   * @param graph without stored zeros
   */
  public static boolean[] members(Workers workers, DistributedMatrix graph, IntPredicate leaking) {
    long[] own = graph.rows().ownedIndices();
    long[] marks = new long[own.length];
    Arrays.setAll(marks, row -> leaking.test(row) ? LEAKS : own[row]);
    long[] lowest = lowestReached(graph, marks);
    long[] negatedHighest =
        lowestReached(graph, Arrays.stream(lowest).map(mark -> -mark).toArray());
    // A class's lowest row reaches no lower row, and every row that it reaches leads back to it.
    Arrays.setAll(
        marks, row -> lowest[row] == own[row] && -negatedHighest[row] == own[row] ? 0 : 1);
    long[] reachedFrom = lowestReached(graph.transpose(workers), marks);
    boolean[] member = new boolean[own.length];
    for (int row = 0; row < member.length; row++) {
      member[row] = reachedFrom[row] == 0;
    }
    return member;
  }

  /** For each row, the least mark among itself and the rows that its entries lead to. */
  private static long[] lowestReached(DistributedMatrix graph, long[] marks) {
    CsrMatrix sources = graph.local().transpose();
    int owned = marks.length;
    long[] mark = Arrays.copyOf(marks, sources.rows());
    Arrays.fill(mark, owned, mark.length, Long.MAX_VALUE);
    int[] stack = new int[mark.length];
    int[] changed = Permutations.identity(owned);
    do {
      // Lowest first, so that no row is lowered twice in a round.
      List<Integer> starts =
          Arrays.stream(changed)
              .boxed()
              .sorted(Comparator.comparingLong(node -> mark[node]))
              .toList();
      boolean[] spread = new boolean[mark.length];
      for (int start : starts) {
        if (!spread[start]) {
          spread(sources, start, mark, spread, stack);
        }
      }
      long[] ghosts = graph.halo().fetch(mark);
      changed =
          IntStream.range(owned, mark.length)
              .filter(node -> ghosts[node - owned] < mark[node])
              .toArray();
      System.arraycopy(ghosts, 0, mark, owned, ghosts.length);
    } while (graph.comm().any(changed.length > 0));
    return Arrays.copyOf(mark, owned);
  }

  private static void spread(
      CsrMatrix sources, int start, long[] mark, boolean[] spread, int[] stack) {
    int height = 0;
    stack[height++] = start;
    while (height > 0) {
      int node = stack[--height];
      spread[node] = true;
      for (int at = sources.rowStart()[node]; at < sources.rowStart()[node + 1]; at++) {
        int source = sources.column()[at];
        if (mark[node] < mark[source]) {
          mark[source] = mark[node];
          stack[height++] = source;
        }
      }
    }
  }
}
