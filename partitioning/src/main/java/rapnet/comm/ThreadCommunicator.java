package rapnet.comm;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.OptionalLong;
import rapnet.fault.EnvironmentException;

/** One rank of {@link ThreadRanks}. Messages are copies, queued for each pair of ranks. */
final class ThreadCommunicator implements Communicator, Mailbox {
  private static final int ANY_RANK = -1;

  private final ThreadRanks job;
  private final String group;
  private final int rank;
  private final int size;
  private int splits;

  ThreadCommunicator(ThreadRanks job, String group, int rank, int size) {
    this.job = job;
    this.group = group;
    this.rank = rank;
    this.size = size;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String transport() {
    return "threads";
  }

  @Override
  public void allReduce(double[] values, int count, Reduction reduction) {
    Object[] all = share(Arrays.copyOf(values, count));
    System.arraycopy((double[]) all[0], 0, values, 0, count);
    for (int peer = 1; peer < size; peer++) {
      for (int i = 0; i < count; i++) {
        values[i] = reduction.apply(values[i], ((double[]) all[peer])[i]);
      }
    }
  }

  @Override
  public void allReduce(long[] values, int count, Reduction reduction) {
    Object[] all = share(Arrays.copyOf(values, count));
    System.arraycopy((long[]) all[0], 0, values, 0, count);
    for (int peer = 1; peer < size; peer++) {
      for (int i = 0; i < count; i++) {
        values[i] = reduction.apply(values[i], ((long[]) all[peer])[i]);
      }
    }
  }

  @Override
  public Peers findSenders(Peers destinations) {
    Object[] all = share(destinations);
    int[] countByRank = new int[size];
    for (int peer = 0; peer < size; peer++) {
      Peers theirs = (Peers) all[peer];
      int position = Arrays.binarySearch(theirs.ranks(), rank);
      countByRank[peer] = position < 0 ? 0 : theirs.counts()[position];
    }
    return Peers.withCounts(countByRank);
  }

  @Override
  public Channel open(Peers destinations, Peers senders, int bytesPerItem) {
    return new Channel(
        Segments.onHeap(destinations.items() * bytesPerItem),
        Segments.onHeap(senders.items() * bytesPerItem)) {
      @Override
      public void start() {
        long offset = 0;
        for (int peer = 0; peer < destinations.size(); peer++) {
          long bytes = (long) destinations.counts()[peer] * bytesPerItem;
          MemorySegment copy = Segments.onHeap(bytes);
          Segments.copy(sendBuffer(), offset, copy, 0, bytes);
          send(destinations.ranks()[peer], copy);
          offset += bytes;
        }
      }

      @Override
      public void finish() {
        long offset = 0;
        for (int peer : senders.ranks()) {
          MemorySegment message = (MemorySegment) receive(peer);
          Segments.copy(message, receiveBuffer().asSlice(offset));
          offset += message.byteSize();
        }
      }
    };
  }

  @Override
  public Communicator split(int colour) {
    long[] colours = allGather(colour);
    int before = (int) Arrays.stream(colours, 0, rank).filter(c -> c == colour).count();
    int members = (int) Arrays.stream(colours).filter(c -> c == colour).count();
    splits++;
    return new ThreadCommunicator(job, group + "/" + splits + ":" + colour, before, members);
  }

  @Override
  public void post(int to, long word) {
    job.queue(new Address(group, ANY_RANK, to)).add(word);
  }

  @Override
  public OptionalLong poll() {
    return job.queue(new Address(group, ANY_RANK, rank)).poll() instanceof Long word
        ? OptionalLong.of(word)
        : OptionalLong.empty();
  }

  @Override
  public void abort(int status) {
    job.fail(new EnvironmentException("rank " + rank + " aborted with status " + status));
    job.rethrowFailure();
  }

  @Override
  public void close() {}

  /** Collective. Gathers every rank's item on rank 0, which sends the list to all. */
  private Object[] share(Object mine) {
    if (rank != 0) {
      send(0, mine);
      return (Object[]) receive(0);
    }
    Object[] all = new Object[size];
    Arrays.setAll(all, peer -> peer == 0 ? mine : receive(peer));
    for (int peer = 1; peer < size; peer++) {
      send(peer, all);
    }
    return all;
  }

  private void send(int peer, Object message) {
    job.queue(new Address(group, rank, peer)).add(message);
  }

  private Object receive(int peer) {
    return job.take(new Address(group, peer, rank));
  }

  /** The key of a queue. The group tells apart the communicators that splits have made. */
  record Address(String group, int from, int to) {}
}
