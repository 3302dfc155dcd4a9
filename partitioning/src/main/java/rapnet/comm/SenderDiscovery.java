package rapnet.comm;

import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * {@link Communicator#findSenders} for transports between processes. A rank writes a notice of two
 * words to each of its destinations: the distance in ranks, and its own rank with the number of
 * items. The notices travel as in Bruck's all-to-all, in ceil(log2 P) steps. In step k, every rank
 * passes to the rank 2^k above it the notices whose distance has bit k set. So nothing of length P
 * is sent, and no rank listens for an unknown source.
 */
public final class SenderDiscovery {
  /** A step is one message of this length, and a second one if more than 31 notices are passed. */
  public static final int FIRST_WORDS = 64;

  private static final int NOTICE_WORDS = 2;

  /** Sends to one rank while it receives from another. An empty array is no message. */
  @FunctionalInterface
  public interface Shift {
    void exchange(long[] outgoing, int to, long[] incoming, int from);
  }

  private SenderDiscovery() {}

  /** Collective. */
  public static Peers findSenders(int rank, int size, Peers destinations, Shift shift) {
    long[] held = new long[NOTICE_WORDS * destinations.size()];
    for (int i = 0; i < destinations.size(); i++) {
      held[NOTICE_WORDS * i] = Math.floorMod(destinations.ranks()[i] - rank, size);
      held[NOTICE_WORDS * i + 1] = (long) rank << Integer.SIZE | destinations.counts()[i];
    }
    for (int hop = 1; hop < size; hop <<= 1) {
      LongStream.Builder staying = LongStream.builder();
      LongStream.Builder leaving = LongStream.builder();
      for (int at = 0; at < held.length; at += NOTICE_WORDS) {
        ((held[at] & hop) == 0 ? staying : leaving).add(held[at]).add(held[at + 1]);
      }
      int to = (rank + hop) % size;
      int from = Math.floorMod(rank - hop, size);
      Arrays.stream(pass(leaving.build().toArray(), to, from, shift)).forEach(staying);
      held = staying.build().toArray();
    }
    return senders(held);
  }

  /** Exchanges arrays whose lengths the receivers do not know: the first word says it. */
  private static long[] pass(long[] words, int to, int from, Shift shift) {
    int room = FIRST_WORDS - 1;
    int fitting = Math.min(room, words.length);
    long[] first = new long[FIRST_WORDS];
    first[0] = words.length;
    System.arraycopy(words, 0, first, 1, fitting);
    long[] theirFirst = new long[FIRST_WORDS];
    shift.exchange(first, to, theirFirst, from);

    int length = (int) theirFirst[0];
    long[] received = Arrays.copyOfRange(theirFirst, 1, 1 + length);
    if (words.length > room || length > room) {
      long[] theirRest = new long[Math.max(0, length - room)];
      shift.exchange(Arrays.copyOfRange(words, fitting, words.length), to, theirRest, from);
      System.arraycopy(theirRest, 0, received, length - theirRest.length, theirRest.length);
    }
    return received;
  }

  private static Peers senders(long[] notices) {
    long[] sorted = new long[notices.length / NOTICE_WORDS];
    Arrays.setAll(sorted, i -> notices[NOTICE_WORDS * i + 1]);
    Arrays.sort(sorted);
    return new Peers(
        Arrays.stream(sorted).mapToInt(word -> (int) (word >> Integer.SIZE)).toArray(),
        Arrays.stream(sorted).mapToInt(word -> (int) word).toArray());
  }
}
