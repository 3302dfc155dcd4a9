package rapnet.profile;

import java.util.stream.IntStream;
import rapnet.comm.Channel;
import rapnet.comm.Communicator;
import rapnet.comm.Peers;
import rapnet.comm.Reduction;
import rapnet.comm.SenderDiscovery;

/** Wraps a communicator, and adds the size and the time of each of its calls to a profile. */
record MeteredCommunicator(Communicator inner, Profile profile) implements Communicator {
  @Override
  public int rank() {
    return inner.rank();
  }

  @Override
  public int size() {
    return inner.size();
  }

  @Override
  public String transport() {
    return inner.transport();
  }

  @Override
  public void allReduce(double[] values, int count, Reduction reduction) {
    long start = System.nanoTime();
    inner.allReduce(values, count, reduction);
    countCollective(start, count);
  }

  @Override
  public void allReduce(long[] values, int count, Reduction reduction) {
    long start = System.nanoTime();
    inner.allReduce(values, count, reduction);
    countCollective(start, count);
  }

  @Override
  public long[] allGather(long value) {
    long start = System.nanoTime();
    long[] all = inner.allGather(value);
    countCollective(start, all.length);
    return all;
  }

  @Override
  public Peers findSenders(Peers destinations) {
    long start = System.nanoTime();
    Peers senders = inner.findSenders(destinations);
    countCollective(start, SenderDiscovery.FIRST_WORDS);
    return senders;
  }

  @Override
  public Channel open(Peers destinations, Peers senders, int bytesPerItem) {
    Channel channel = inner.open(destinations, senders, bytesPerItem);
    int[] others =
        IntStream.range(0, destinations.size())
            .filter(i -> destinations.ranks()[i] != rank())
            .toArray();
    long items = IntStream.of(others).mapToLong(i -> destinations.counts()[i]).sum();
    return new Channel(channel.sendBuffer(), channel.receiveBuffer()) {
      @Override
      public void start() {
        long start = System.nanoTime();
        channel.start();
        countWait(start);
        profile.add(Count.MESSAGES, others.length);
        profile.add(Count.BYTES, items * bytesPerItem);
      }

      @Override
      public void finish() {
        long start = System.nanoTime();
        channel.finish();
        countWait(start);
      }

      @Override
      public void close() {
        channel.close();
      }
    };
  }

  @Override
  public Communicator split(int colour) {
    return new MeteredCommunicator(inner.split(colour), profile);
  }

  @Override
  public void abort(int status) {
    inner.abort(status);
  }

  @Override
  public void close() {
    inner.close();
  }

  private void countCollective(long start, long words) {
    if (size() > 1) {
      countWait(start);
      profile.add(Count.COLLECTIVES, 1);
      profile.add(Count.COLLECTIVE_BYTES, words * Long.BYTES);
    }
  }

  private void countWait(long start) {
    profile.add(Count.WAITING_NANOSECONDS, System.nanoTime() - start);
  }
}
