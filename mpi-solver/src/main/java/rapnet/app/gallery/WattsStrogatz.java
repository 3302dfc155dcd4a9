package rapnet.app.gallery;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * A small world (Watts and Strogatz, 1998): a ring in which each node has six neighbours, and one
 * edge in a hundred has its far end moved to a random node.
 */
final class WattsStrogatz {
  private static final int REACH = 3;
  private static final int EDGES_PER_REWIRING = 100;

  static final int FEWEST_NODES = 2 * REACH + 1;

  /** Seven entries a node must fit in an array. */
  static final int MOST_NODES = 300_000_000;

  private WattsStrogatz() {}

  /** Collective. Every rank draws all edges, and keeps its own rows. */
  static DistributedMatrix generate(Communicator comm, Workers workers, int nodes, long seed) {
    RowLayout rows = RowLayout.even(comm, nodes);
    GraphLaplacian.requireRoom(Family.WATTS_STROGATZ, rows, 2 * REACH + 1);
    return GraphLaplacian.build(
        workers, rows, edges(nodes, seed), GraphLaplacian.randomWeights(seed));
  }

  /** Edge e starts at node e / REACH, before and after rewiring. */
  private static int[] edges(int nodes, long seed) {
    int[] ends = new int[2 * REACH * nodes];
    for (int edge = 0; edge < REACH * nodes; edge++) {
      ends[2 * edge] = edge / REACH;
      ends[2 * edge + 1] = (edge / REACH + edge % REACH + 1) % nodes;
    }
    int[] degree = new int[nodes];
    Arrays.fill(degree, 2 * REACH);
    RandomSequence draws = new RandomSequence(seed, "rewiring");
    for (int edge = 0; edge < REACH * nodes; edge++) {
      int from = edge / REACH;
      // In a tiny ring, a node may be joined to all others already.
      if (draws.below(EDGES_PER_REWIRING) == 0 && degree[from] < nodes - 1) {
        int to = draws.below(nodes);
        while (to == from || leadsTo(ends, from, to) || leadsTo(ends, to, from)) {
          to = draws.below(nodes);
        }
        degree[ends[2 * edge + 1]]--;
        degree[to]++;
        ends[2 * edge + 1] = to;
      }
    }
    return ends;
  }

  private static boolean leadsTo(int[] ends, int node, int other) {
    for (int edge = REACH * node; edge < REACH * (node + 1); edge++) {
      if (ends[2 * edge + 1] == other) {
        return true;
      }
    }
    return false;
  }
}
