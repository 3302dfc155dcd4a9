package rapnet.precond.amg;

import java.util.Arrays;
import rapnet.analysis.Level;
import rapnet.comm.Reduction;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * Neighbourhood aggregation after Treister and Yavneh (2015). Aggregates form around ordinary rows
 * first, then around hubs (rows of high degree). The other rows join a neighbouring one.
 */
public final class Aggregation {
  private static final int HUB_DEGREE_OVER_MEAN = 3;

  private Aggregation() {}

  /** Collective. {@code depth} is zero for the finest level. */
  public static Aggregates of(Workers workers, Level level, int depth, Coarsening coarsening) {
    StrengthGraph graph = StrengthGraph.of(workers, level, coarsening.threshold());
    RootOrder order = RootOrder.atDepth(depth);
    long[] labels = level.labels();
    int[] byPriority = order.sort(labels);
    byte[] hub = markHubs(graph);
    RootSelection selection = new RootSelection(graph, row -> order.priority(labels[row]));
    selection.exclude(hub);
    selection.select(candidates(byPriority, graph.degree(), hub, 0));
    selection.release();
    selection.select(candidates(byPriority, graph.degree(), hub, 1));
    Aggregates cores = number(level, selection.roots());
    return UnaggregatedRows.attach(workers, graph, cores);
  }

  /** Returns 1 for each local node that is a hub, ghosts included, and 0 for the others. */
  private static byte[] markHubs(StrengthGraph graph) {
    int[] degree = graph.degree();
    long[] totals = new long[2];
    for (int size : degree) {
      totals[0] += size;
      totals[1] += size > 0 ? 1 : 0;
    }
    graph.pattern().comm().allReduce(totals, 2, Reduction.SUM);
    long limit = HUB_DEGREE_OVER_MEAN * totals[0] / Math.max(1, totals[1]);
    byte[] hub = new byte[graph.pattern().halo().index().size()];
    for (int row = 0; row < degree.length; row++) {
      hub[row] = (byte) (degree[row] > limit ? 1 : 0);
    }
    graph.pattern().halo().refresh(hub);
    return hub;
  }

  private static int[] candidates(int[] byPriority, int[] degree, byte[] hub, int hubMark) {
    int wanted = 0;
    for (int row = 0; row < degree.length; row++) {
      wanted += hub[row] == hubMark && degree[row] > 0 ? 1 : 0;
    }
    if (wanted == 0 || wanted == degree.length) {
      return Arrays.copyOf(byPriority, wanted);
    }
    int[] chosen = new int[wanted];
    int count = 0;
    for (int row : byPriority) {
      if (hub[row] == hubMark && degree[row] > 0) {
        chosen[count++] = row;
      }
    }
    return chosen;
  }

  /** Numbers the aggregates in the order of their roots, so the next level keeps their locality. */
  static Aggregates number(Level level, long[] root) {
    RowLayout rows = level.matrix().rows();
    int[] ownedRoots = ownedRoots(rows, root);
    RowLayout layout = RowLayout.owning(level.comm(), ownedRoots.length);
    long[] ofRow = new long[rows.owned()];
    for (int i = 0; i < ownedRoots.length; i++) {
      ofRow[ownedRoots[i]] = layout.first() + i;
    }
    LocalIndex index = LocalIndex.covering(rows, root);
    // This may be ofRow itself, in which the loop never changes a root's entry.
    long[] ofRoot = Halo.of(index).extend(ofRow);
    for (int row = 0; row < ofRow.length; row++) {
      ofRow[row] = root[row] == RootSelection.NO_ROOT ? -1 : ofRoot[index.local(root[row])];
    }
    return new Aggregates(layout, ofRow, Permutations.select(level.labels(), ownedRoots));
  }

  private static int[] ownedRoots(RowLayout rows, long[] root) {
    int[] found = new int[rows.owned()];
    int count = 0;
    for (int row = 0; row < found.length; row++) {
      found[count] = row;
      count += 1 - (Long.signum(root[row] - rows.first() - row) & 1);
    }
    return Arrays.copyOf(found, count);
  }
}
