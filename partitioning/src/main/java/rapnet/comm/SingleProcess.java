package rapnet.comm;

import java.lang.foreign.MemorySegment;

/** The communicator of a run without MPI. It has no state, so threads may share it. */
public final class SingleProcess implements Communicator {
  @Override
  public int rank() {
    return 0;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public String transport() {
    return "single";
  }

  @Override
  public void allReduce(double[] values, int count, Reduction reduction) {}

  @Override
  public void allReduce(long[] values, int count, Reduction reduction) {}

  @Override
  public Peers findSenders(Peers destinations) {
    return destinations;
  }

  @Override
  public Channel open(Peers destinations, Peers senders, int bytesPerItem) {
    // The only peer is this rank, so one buffer serves for both directions.
    MemorySegment buffer = Segments.onHeap(destinations.items() * bytesPerItem);
    return new Channel(buffer, buffer) {
      @Override
      public void start() {}

      @Override
      public void finish() {}
    };
  }

  @Override
  public Communicator split(int colour) {
    return this;
  }

  @Override
  public void abort(int status) {
    Runtime.getRuntime().halt(status);
  }

  @Override
  public void close() {}
}
