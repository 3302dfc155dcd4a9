package rapnet.dist;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import rapnet.comm.Channel;
import rapnet.comm.Communicator;
import rapnet.comm.Peers;
import rapnet.comm.Route;

/**
 * An all-reduce sum among only those ranks that hold rows of a layout, so that a coarse level does
 * not wait for the whole job. It uses recursive doubling, and all members get the same bits.
 */
public final class SubgroupSum {
  private final List<Round> rounds = new ArrayList<>();
  private final int width;

  private record Round(Channel channel, boolean sends, boolean receives, boolean replaces) {}

  /**
   * Not collective. Prepares for sums of up to {@code width} numbers. Whoever supplies the opener
   * closes the channels that it opens.
   */
  public SubgroupSum(RowLayout layout, int width, BiFunction<Route, Integer, Channel> opener) {
    this.width = width;
    Communicator comm = layout.comm();
    int[] members = layout.holders();
    int own = Arrays.binarySearch(members, comm.rank());
    if (own < 0) {
      return;
    }
    // The members past a power of two hand their numbers to a partner, and get the sum back.
    int core = Integer.highestOneBit(members.length);
    boolean inCore = own < core;
    int partner = own ^ core;
    if (partner < members.length) {
      rounds.add(round(comm, opener, members[partner], !inCore, inCore, false));
    }
    for (int bit = 1; inCore && bit < core; bit *= 2) {
      rounds.add(round(comm, opener, members[own ^ bit], true, true, false));
    }
    if (partner < members.length) {
      rounds.add(round(comm, opener, members[partner], inCore, !inCore, true));
    }
  }

  /** Collective among the members. It leaves other ranks' values as they are. */
  public void sum(double[] values, int count) {
    for (int at = 0; at < rounds.size(); at++) {
      Round round = rounds.get(at);
      Channel channel = round.channel();
      if (round.sends()) {
        MemorySegment.copy(
            values, 0, channel.sendBuffer(), ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, count);
      }
      channel.start();
      channel.finish();
      for (int i = 0; round.receives() && i < count; i++) {
        double other = channel.receiveBuffer().getAtIndex(ValueLayout.JAVA_DOUBLE_UNALIGNED, i);
        values[i] = round.replaces() ? other : values[i] + other;
      }
    }
  }

  private Round round(
      Communicator comm,
      BiFunction<Route, Integer, Channel> opener,
      int partner,
      boolean sends,
      boolean receives,
      boolean replaces) {
    Peers one = new Peers(new int[] {partner}, new int[] {1});
    Peers none = new Peers(new int[0], new int[0]);
    Route route = new Route(comm, sends ? one : none, receives ? one : none);
    return new Round(opener.apply(route, width * Double.BYTES), sends, receives, replaces);
  }
}
