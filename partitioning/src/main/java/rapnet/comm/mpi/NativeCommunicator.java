package rapnet.comm.mpi;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.OptionalLong;
import rapnet.comm.Channel;
import rapnet.comm.Communicator;
import rapnet.comm.Mailbox;
import rapnet.comm.Peers;
import rapnet.comm.Reduction;
import rapnet.comm.SenderDiscovery;
import rapnet.comm.Waits;

/** A communicator of a native MPI library. */
final class NativeCommunicator implements Communicator, Mailbox {
  private static final int DISCOVERY_TAG = 0;
  private static final int MAILBOX_TAG = 1;
  static final int FIRST_CHANNEL_TAG = 2;

  /** Longer reductions go through the staging buffer in turns. */
  private static final int STAGED_VALUES = 1 << 15;

  private final MpiLibrary mpi;
  private final Abi abi;
  private final long handle;
  private final Runnable afterClose;
  private final int rank;
  private final int size;
  private final Arena memory = Arena.ofShared();
  private final MemorySegment staging = memory.allocate(JAVA_LONG, STAGED_VALUES);
  private boolean closed;

  private NativeCommunicator(MpiLibrary mpi, long handle, Runnable afterClose) {
    this.mpi = mpi;
    this.handle = handle;
    this.afterClose = afterClose;
    abi = mpi.abi();
    mpi.call("MPI_Comm_set_errhandler", handle, abi.errorsReturn());
    rank = mpi.callForInt("MPI_Comm_rank", handle);
    size = mpi.callForInt("MPI_Comm_size", handle);
  }

  /** Collective. Works on a duplicate, so the owner's messages and error handler are untouched. */
  static NativeCommunicator copyOf(MpiLibrary mpi, long handle, Runnable afterClose) {
    return new NativeCommunicator(mpi, mpi.callForHandle("MPI_Comm_dup", handle), afterClose);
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
    return "mpi";
  }

  @Override
  public void allReduce(double[] values, int count, Reduction reduction) {
    for (int done = 0; done < count; done += STAGED_VALUES) {
      int turn = Math.min(STAGED_VALUES, count - done);
      if (reduction == Reduction.SUM) {
        MemorySegment.copy(values, done, staging, JAVA_DOUBLE, 0, turn);
        mpi.allReduce(staging.address(), turn, abi.doubleType(), reduction, handle);
        MemorySegment.copy(staging, JAVA_DOUBLE, 0, values, done, turn);
      } else {
        reduceExtremes(values, done, turn, reduction);
      }
    }
  }

  /**
   * MPI's own minimum and maximum may keep a NaN on some ranks and drop it on others, which would
   * then take different branches. So the values are reduced as integers that sort alike.
   */
  private void reduceExtremes(double[] values, int from, int count, Reduction reduction) {
    // Both extremes turn back into a NaN.
    long winner = reduction == Reduction.MAX ? Long.MAX_VALUE : Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      double value = values[from + i];
      long key = Double.isNaN(value) ? winner : flipNegative(Double.doubleToRawLongBits(value));
      staging.setAtIndex(JAVA_LONG, i, key);
    }
    mpi.allReduce(staging.address(), count, abi.longType(), reduction, handle);
    for (int i = 0; i < count; i++) {
      values[from + i] = Double.longBitsToDouble(flipNegative(staging.getAtIndex(JAVA_LONG, i)));
    }
  }

  /** Maps a double's bits to a long that sorts as the double does, and back. */
  private static long flipNegative(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  @Override
  public void allReduce(long[] values, int count, Reduction reduction) {
    for (int done = 0; done < count; done += STAGED_VALUES) {
      int turn = Math.min(STAGED_VALUES, count - done);
      MemorySegment.copy(values, done, staging, JAVA_LONG, 0, turn);
      mpi.allReduce(staging.address(), turn, abi.longType(), reduction, handle);
      MemorySegment.copy(staging, JAVA_LONG, 0, values, done, turn);
    }
  }

  @Override
  public long[] allGather(long value) {
    try (Arena arena = Arena.ofConfined()) {
      long mine = arena.allocateFrom(JAVA_LONG, value).address();
      MemorySegment all = arena.allocate(JAVA_LONG, size);
      Waits.begin();
      mpi.call("MPI_Allgather", mine, 1, abi.longType(), all.address(), 1, abi.longType(), handle);
      Waits.end();
      return all.toArray(JAVA_LONG);
    }
  }

  @Override
  public Peers findSenders(Peers destinations) {
    return SenderDiscovery.findSenders(rank, size, destinations, this::shift);
  }

  private void shift(long[] outgoing, int to, long[] incoming, int from) {
    try (Arena arena = Arena.ofConfined()) {
      long requests = arena.allocate(JAVA_LONG, 2).address();
      MemorySegment received = arena.allocate(JAVA_LONG, incoming.length);
      int started = 0;
      if (incoming.length > 0) {
        start("MPI_Irecv", received, from, DISCOVERY_TAG, requests);
        started++;
      }
      if (outgoing.length > 0) {
        long request = requests + (long) started++ * abi.handleBytes();
        start("MPI_Isend", arena.allocateFrom(JAVA_LONG, outgoing), to, DISCOVERY_TAG, request);
      }
      mpi.waitAll(started, requests);
      MemorySegment.copy(received, JAVA_LONG, 0, incoming, 0, incoming.length);
    }
  }

  @Override
  public Channel open(Peers destinations, Peers senders, int bytesPerItem) {
    return new NativeChannel(mpi, handle, destinations, senders, bytesPerItem);
  }

  @Override
  public Communicator split(int colour) {
    Waits.begin();
    long part = mpi.callForHandle("MPI_Comm_split", handle, colour, rank);
    Waits.end();
    return new NativeCommunicator(mpi, part, () -> {});
  }

  @Override
  public void post(int to, long word) {
    // Nobody waits for this send, so its word lives as long as the communicator.
    start("MPI_Isend", memory.allocateFrom(JAVA_LONG, word), to, MAILBOX_TAG, staging.address());
    mpi.call("MPI_Request_free", staging.address());
  }

  @Override
  public OptionalLong poll() {
    long into = staging.address();
    int any = abi.anySource();
    mpi.call("MPI_Iprobe", any, MAILBOX_TAG, handle, into, abi.ignoreStatus());
    if (staging.get(JAVA_INT, 0) == 0) {
      return OptionalLong.empty();
    }
    mpi.call("MPI_Recv", into, 1, abi.longType(), any, MAILBOX_TAG, handle, abi.ignoreStatus());
    return OptionalLong.of(staging.get(JAVA_LONG, 0));
  }

  @Override
  public void abort(int status) {
    try {
      mpi.call("MPI_Abort", handle, status);
    } finally {
      Runtime.getRuntime().halt(status);
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (!mpi.isShutDown()) {
      Waits.begin();
      mpi.call("MPI_Barrier", handle);
      // On a little-endian machine this is also the handle as an int.
      staging.set(JAVA_LONG, 0, handle);
      mpi.call("MPI_Comm_free", staging.address());
      afterClose.run();
      Waits.end();
    }
    memory.close();
  }

  private void start(String function, MemorySegment words, int peer, int tag, long request) {
    long count = words.byteSize() / Long.BYTES;
    mpi.call(function, words.address(), count, abi.longType(), peer, tag, handle, request);
  }
}
