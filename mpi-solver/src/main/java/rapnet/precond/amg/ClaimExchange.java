package rapnet.precond.amg;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.comm.Peers;
import rapnet.comm.Route;
import rapnet.dist.Halo;
import rapnet.sparse.Permutations;

/**
 * Resolves conflicts between ranks during root selection. In each round, a rank claims a shared
 * node with the priority of its first undecided candidate, or with a negative number if it has
 * already aggregated the node. Aggregated and unclaimed nodes drop out on all ranks at once, so
 * later rounds send less.
 */
final class ClaimExchange {
  static final long NO_CLAIM = Long.MAX_VALUE;

  private Route toGhosts;
  // Local nodes, in the order in which the route sends and receives them.
  private int[] shared;
  private int[] ghosts;

  ClaimExchange(Halo halo) {
    toGhosts = halo.toGhosts();
    shared = halo.shared();
    ghosts = IntStream.range(halo.index().owned(), halo.index().size()).toArray();
  }

  /** The owned nodes that are still contested, once for each rank that shares them. */
  int[] shared() {
    return shared;
  }

  int[] ghosts() {
    return ghosts;
  }

  /**
   * Collective. Replaces this rank's claim on each contested node by the lowest claim of the other
   * ranks, or by the negative claim if any rank made one.
   */
  void resolve(long[] claim) {
    long[] incoming = toGhosts.reversed().send(Permutations.select(claim, ghosts));
    long[] own = Permutations.select(claim, shared);
    // A node shared with several ranks is listed several times; its last position holds the minima.
    for (int i = 0; i < shared.length; i++) {
      claim[shared[i]] = i;
    }
    long[] place = Permutations.select(claim, shared);
    long[] lowest = own.clone();
    long[] second = new long[shared.length];
    Arrays.fill(second, NO_CLAIM);
    for (int i = 0; i < shared.length; i++) {
      int at = (int) place[i];
      second[at] = Math.min(second[at], Math.max(lowest[at], incoming[i]));
      lowest[at] = Math.min(lowest[at], incoming[i]);
    }
    long[] replies = new long[shared.length];
    boolean[] sharedStays = new boolean[shared.length];
    for (int i = 0; i < shared.length; i++) {
      int at = (int) place[i];
      replies[i] = lowestOfOthers(incoming[i], lowest[at], second[at]);
      claim[shared[i]] = lowestOfOthers(own[i], lowest[at], second[at]);
      sharedStays[i] = isOpen(lowest[at]);
    }
    long[] answers = toGhosts.send(replies);
    boolean[] ghostStays = new boolean[ghosts.length];
    for (int i = 0; i < ghosts.length; i++) {
      ghostStays[i] = isOpen(Math.min(claim[ghosts[i]], answers[i]));
      claim[ghosts[i]] = answers[i];
    }
    toGhosts =
        new Route(
            toGhosts.comm(),
            kept(toGhosts.destinations(), sharedStays),
            kept(toGhosts.senders(), ghostStays));
    shared = kept(shared, sharedStays);
    ghosts = kept(ghosts, ghostStays);
  }

  private static long lowestOfOthers(long own, long lowest, long second) {
    return lowest >= 0 && lowest == own ? second : lowest;
  }

  private static boolean isOpen(long lowest) {
    return lowest >= 0 && lowest != NO_CLAIM;
  }

  private static int[] kept(int[] nodes, boolean[] stays) {
    int[] kept = new int[nodes.length];
    int count = 0;
    for (int i = 0; i < nodes.length; i++) {
      kept[count] = nodes[i];
      count += stays[i] ? 1 : 0;
    }
    return Arrays.copyOf(kept, count);
  }

  private static Peers kept(Peers peers, boolean[] stays) {
    int[] counts = new int[peers.size()];
    boolean[] any = new boolean[peers.size()];
    int item = 0;
    for (int peer = 0; peer < counts.length; peer++) {
      for (int end = item + peers.counts()[peer]; item < end; item++) {
        counts[peer] += stays[item] ? 1 : 0;
      }
      any[peer] = counts[peer] > 0;
    }
    return new Peers(kept(peers.ranks(), any), kept(counts, any));
  }
}
