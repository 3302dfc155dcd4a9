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
    if (comm.size() == 1) {
      return items;
    }
    long[] received = new long[receivedLength(1)];
    transfer(MemorySegment.ofArray(items), MemorySegment.ofArray(received), Long.BYTES);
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

  private void transfer(MemorySegment items, MemorySegment received, int bytesPerItem) {
    try (Channel channel = open(bytesPerItem)) {
      Segments.copy(items, channel.sendBuffer());
      channel.start();
      channel.finish();
      Segments.copy(channel.receiveBuffer(), received);
    }
  }
}
