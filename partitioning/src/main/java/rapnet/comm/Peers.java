package rapnet.comm;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One side of an exchange: the ranks that take part, ascending, and a positive number of items for
 * each. A rank may be its own peer.
 */
public record Peers(int[] ranks, int[] counts) {
  /** The ranks whose entry of {@code countByRank} is not zero. */
  public static Peers withCounts(int[] countByRank) {
    int[] ranks = IntStream.range(0, countByRank.length).filter(r -> countByRank[r] > 0).toArray();
    return new Peers(ranks, Arrays.stream(ranks).map(r -> countByRank[r]).toArray());
  }

  public int size() {
    return ranks.length;
  }

  public long items() {
    return itemsBefore(Integer.MAX_VALUE);
  }

  Peers without(int rank) {
    int at = Arrays.binarySearch(ranks, rank);
    return at < 0 ? this : new Peers(skipping(ranks, at), skipping(counts, at));
  }

  private static int[] skipping(int[] values, int at) {
    int[] rest = Arrays.copyOf(values, values.length - 1);
    System.arraycopy(values, at + 1, rest, at, rest.length - at);
    return rest;
  }

  /** Those of the lower ranks. */
  long itemsBefore(int rank) {
    long total = 0;
    for (int peer = 0; peer < ranks.length && ranks[peer] < rank; peer++) {
      total += counts[peer];
    }
    return total;
  }
}
