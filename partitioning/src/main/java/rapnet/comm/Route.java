package rapnet.comm;

import java.lang.foreign.MemorySegment;

/**
 * Who sends how many items to whom. Arrays hold the items grouped by peer, in rank order. Every
 * transfer is collective; on one rank it returns the array that it was given.
 */
public record Route(Communicator comm, Peers destinations, Peers senders) {
  /** Collective. The route on which this rank sends {@code countByRank[r]} items to rank r. */
  public static Route sending(Communicator comm, int[] countByRank) {
    Peers destinations = Peers.withCounts(countByRank);
    return new Route(comm, destinations, comm.findSenders(destinations));
  }

  /** The way back, for replies. */
  public Route reversed() {
    return new Route(comm, senders, destinations);
  }

  public Channel open(int bytesPerItem) {
    return comm.open(destinations, senders, bytesPerItem);
  }

  public long[] send(long[] items) {
    return send(items, 1);
  }

  /** Sends items of {@code width} words each. */
  public long[] send(long[] items, int width) {
    if (comm.size() == 1) {
      return items;
    }
    long[] received = new long[receivedLength(width)];
    transfer(MemorySegment.ofArray(items), MemorySegment.ofArray(received), width * Long.BYTES);
    return received;
  }

  public double[] send(double[] items) {
    if (comm.size() == 1) {
      return items;
    }
    double[] received = new double[receivedLength(1)];
    transfer(MemorySegment.ofArray(items), MemorySegment.ofArray(received), Double.BYTES);
    return received;
  }

  public byte[] send(byte[] items) {
    if (comm.size() == 1) {
      return items;
    }
    byte[] received = new byte[receivedLength(1)];
    transfer(MemorySegment.ofArray(items), MemorySegment.ofArray(received), 1);
    return received;
  }

  /** Sends items of {@code width} floats each. */
  public float[] send(float[] items, int width) {
    if (comm.size() == 1) {
      return items;
    }
    float[] received = new float[receivedLength(width)];
    transfer(MemorySegment.ofArray(items), MemorySegment.ofArray(received), width * Float.BYTES);
    return received;
  }

  private int receivedLength(int width) {
    return Math.toIntExact(senders.items() * width);
  }

  /** What a rank sends to itself stays on the heap, which spares it two buffers. */
  private void transfer(MemorySegment items, MemorySegment received, int bytesPerItem) {
    int rank = comm.rank();
    long sentBefore = destinations.itemsBefore(rank) * bytesPerItem;
    long own = destinations.itemsBefore(rank + 1) * bytesPerItem - sentBefore;
    long receivedBefore = senders.itemsBefore(rank) * bytesPerItem;
    try (Channel channel =
        comm.open(destinations.without(rank), senders.without(rank), bytesPerItem)) {
      MemorySegment out = channel.sendBuffer();
      Segments.copy(items, 0, out, 0, sentBefore);
      Segments.copy(items.asSlice(sentBefore + own), out.asSlice(sentBefore));
      channel.start();
      Segments.copy(items, sentBefore, received, receivedBefore, own);
      channel.finish();
      MemorySegment in = channel.receiveBuffer();
      Segments.copy(in, 0, received, 0, receivedBefore);
      Segments.copy(in.asSlice(receivedBefore), received.asSlice(receivedBefore + own));
    }
  }
}
