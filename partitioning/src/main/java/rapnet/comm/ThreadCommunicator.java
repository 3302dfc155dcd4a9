package rapnet.comm;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import rapnet.fault.EnvironmentException;

/** One rank of {@link ThreadRanks}. Messages are copies, queued for each pair of ranks. */
final class ThreadCommunicator implements Communicator {
  private final PostOffice office;
  private final String group;
  private final int rank;
  private final int size;
  private int splits;

  ThreadCommunicator(PostOffice office, int rank, int size) {
    this(office, "", rank, size);
  }

  private ThreadCommunicator(PostOffice office, String group, int rank, int size) {
    this.office = office;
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
  public long[] allGather(long value) {
    return Arrays.stream(share(value)).mapToLong(Long.class::cast).toArray();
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
    return new QueueChannel(destinations, senders, bytesPerItem);
  }

  @Override
  public Communicator split(int colour) {
    long[] colours = allGather(colour);
    int before = (int) Arrays.stream(colours, 0, rank).filter(c -> c == colour).count();
    int members = (int) Arrays.stream(colours).filter(c -> c == colour).count();
    splits++;
    return new ThreadCommunicator(office, group + "/" + splits + ":" + colour, before, members);
  }

  @Override
  public void abort(int status) {
    office.fail(new EnvironmentException("rank " + rank + " aborted with status " + status));
    office.rethrowFailure();
  }

  @Override
  public void close() {}

  /** Everyone's item, by way of rank 0. */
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
    office.queue(new Address(group, rank, peer)).add(message);
  }

  private Object receive(int peer) {
    return office.take(new Address(group, peer, rank));
  }

  private record Address(String group, int from, int to) {}

  /** The queues of all ranks, and the first failure among them. */
  static final class PostOffice {
    private final Map<Address, BlockingQueue<Object>> queues = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    void fail(Throwable cause) {
      failure.compareAndSet(null, cause);
    }

    void rethrowFailure() {
      Throwable cause = failure.get();
      if (cause instanceof RuntimeException exception) {
        throw exception;
      }
      if (cause instanceof Error error) {
        throw error;
      }
    }

    private BlockingQueue<Object> queue(Address address) {
      return queues.computeIfAbsent(address, _ -> new LinkedBlockingQueue<>());
    }

    private Object take(Address address) {
      try {
        while (true) {
          Object message = queue(address).poll(50, TimeUnit.MILLISECONDS);
          if (message != null) {
            return message;
          }
          if (failure.get() != null) {
            throw new CancellationException("another rank failed");
          }
        }
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        throw new EnvironmentException("interrupted while waiting for a rank", interrupted);
      }
    }
  }

  private final class QueueChannel implements Channel {
    private final Peers destinations;
    private final Peers senders;
    private final long bytesPerItem;
    private final MemorySegment sendBuffer;
    private final MemorySegment receiveBuffer;

    QueueChannel(Peers destinations, Peers senders, long bytesPerItem) {
      this.destinations = destinations;
      this.senders = senders;
      this.bytesPerItem = bytesPerItem;
      sendBuffer = HeapBuffers.allocate(destinations.items() * bytesPerItem);
      receiveBuffer = HeapBuffers.allocate(senders.items() * bytesPerItem);
    }

    @Override
    public MemorySegment sendBuffer() {
      return sendBuffer;
    }

    @Override
    public MemorySegment receiveBuffer() {
      return receiveBuffer;
    }

    @Override
    public void start() {
      long offset = 0;
      for (int peer = 0; peer < destinations.size(); peer++) {
        long bytes = destinations.counts()[peer] * bytesPerItem;
        MemorySegment copy = HeapBuffers.allocate(bytes);
        Segments.copy(sendBuffer, offset, copy, 0, bytes);
        send(destinations.ranks()[peer], copy);
        offset += bytes;
      }
    }

    @Override
    public void finish() {
      long offset = 0;
      for (int peer : senders.ranks()) {
        MemorySegment message = (MemorySegment) receive(peer);
        Segments.copy(message, receiveBuffer.asSlice(offset));
        offset += message.byteSize();
      }
    }

    @Override
    public void close() {}
  }
}
