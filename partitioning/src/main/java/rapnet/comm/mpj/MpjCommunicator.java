package rapnet.comm.mpj;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;
import mpi.Intracomm;
import mpi.MPI;
import mpi.Request;
import rapnet.comm.Channel;
import rapnet.comm.Communicator;
import rapnet.comm.Mailbox;
import rapnet.comm.Peers;
import rapnet.comm.Reduction;
import rapnet.comm.SenderDiscovery;
import rapnet.comm.Waits;

/**
 * A group of MPJ Express's ranks. It uses only messages between two ranks of the world, under tags
 * of its own: the library's reductions do not promise the same bits on every rank.
 */
final class MpjCommunicator implements Communicator, Mailbox {
  private static final int REDUCTION_TAG = 0;
  private static final int DISCOVERY_TAG = 1;
  private static final int MAILBOX_TAG = 2;
  private static final int CHANNEL_TAG = 3;
  private static final int TAGS = 4;

  /** Keeps the messages of a reduction short enough to be sent without a handshake. */
  private static final int VALUES_PER_TURN = 16_000;

  private static final AtomicInteger HIGHEST_FIRST_TAG = new AtomicInteger();

  // This is MPI.COMM_WORLD, or the copy of a caller's communicator.
  private final Intracomm world;
  private final int[] worldRanks;
  private final int rank;
  private final int firstTag;
  private final Runnable onClose;
  private boolean closed;

  private MpjCommunicator(
      Intracomm world, int[] worldRanks, int rank, int firstTag, Runnable onClose) {
    this.world = world;
    this.worldRanks = worldRanks;
    this.rank = rank;
    this.firstTag = firstTag;
    this.onClose = onClose;
  }

  /** Closing it shuts MPJ Express down. */
  static Communicator world(Runnable afterClose) {
    return over(
        MPI.COMM_WORLD,
        () -> {
          MPI.Finalize();
          afterClose.run();
        });
  }

  /** Collective. Works on a duplicate, so that our tags cannot meet the owner's. */
  static Communicator copyOf(Intracomm owners) {
    Intracomm copy = owners.Split(0, owners.Rank());
    return over(copy, copy::Free);
  }

  private static Communicator over(Intracomm world, Runnable onClose) {
    int[] everyone = IntStream.range(0, world.Size()).toArray();
    return new MpjCommunicator(world, everyone, world.Rank(), 0, onClose);
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return worldRanks.length;
  }

  @Override
  public String transport() {
    return "mpj";
  }

  @Override
  public void allReduce(double[] values, int count, Reduction reduction) {
    long[] bits = new long[count];
    Arrays.setAll(bits, i -> Double.doubleToRawLongBits(values[i]));
    combine(
        bits,
        count,
        (left, right) ->
            Double.doubleToLongBits(
                reduction.apply(Double.longBitsToDouble(left), Double.longBitsToDouble(right))));
    for (int i = 0; i < count; i++) {
      values[i] = Double.longBitsToDouble(bits[i]);
    }
  }

  @Override
  public void allReduce(long[] values, int count, Reduction reduction) {
    combine(values, count, reduction::apply);
  }

  private void combine(long[] values, int count, LongBinaryOperator operator) {
    for (int done = 0; done < count; done += VALUES_PER_TURN) {
      long[] part = Arrays.copyOfRange(values, done, Math.min(count, done + VALUES_PER_TURN));
      Waits.begin();
      combineByDoubling(part, operator);
      Waits.end();
      System.arraycopy(part, 0, values, done, part.length);
    }
  }

  /**
   * Recursive doubling over the largest power of two of ranks, each of which first takes in the
   * values of at most one other. The operators commute, so both ranks of a pair get the same bits.
   */
  private void combineByDoubling(long[] values, LongBinaryOperator operator) {
    int core = Integer.highestOneBit(size());
    if (rank >= core) {
      startSend(values, rank - core, REDUCTION_TAG).Wait();
      receive(values, worldRanks[rank - core], REDUCTION_TAG);
      return;
    }
    boolean standsForTwo = rank + core < size();
    if (standsForTwo) {
      absorb(values, rank + core, operator);
    }
    for (int bit = 1; bit < core; bit <<= 1) {
      Request sending = startSend(values, rank ^ bit, REDUCTION_TAG);
      absorb(values, rank ^ bit, operator);
      sending.Wait();
    }
    if (standsForTwo) {
      startSend(values, rank + core, REDUCTION_TAG).Wait();
    }
  }

  private void absorb(long[] values, int from, LongBinaryOperator operator) {
    long[] theirs = new long[values.length];
    receive(theirs, worldRanks[from], REDUCTION_TAG);
    Arrays.setAll(values, i -> operator.applyAsLong(values[i], theirs[i]));
  }

  @Override
  public Peers findSenders(Peers destinations) {
    return SenderDiscovery.findSenders(rank, size(), destinations, this::shift);
  }

  private void shift(long[] outgoing, int to, long[] incoming, int from) {
    Waits.begin();
    Request sending = outgoing.length > 0 ? startSend(outgoing, to, DISCOVERY_TAG) : null;
    if (incoming.length > 0) {
      receive(incoming, worldRanks[from], DISCOVERY_TAG);
    }
    if (sending != null) {
      sending.Wait();
    }
    Waits.end();
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // The channel closes the arena.
  public Channel open(Peers destinations, Peers senders, int bytesPerItem) {
    return new MpjChannel(
        world,
        worldRanks,
        firstTag + CHANNEL_TAG,
        destinations,
        senders,
        bytesPerItem,
        Arena.ofShared());
  }

  @Override
  public Communicator split(int colour) {
    long[] colours = allGather(colour);
    int[] members =
        IntStream.range(0, size())
            .filter(r -> colours[r] == colour)
            .map(r -> worldRanks[r])
            .toArray();
    // No member has used these tags. All parts take the same ones, since they have no rank in
    // common.
    int tag = Math.toIntExact(reduce((long) HIGHEST_FIRST_TAG.get() + TAGS, Reduction.MAX));
    HIGHEST_FIRST_TAG.accumulateAndGet(tag, Math::max);
    return new MpjCommunicator(
        world, members, Arrays.binarySearch(members, worldRanks[rank]), tag, () -> {});
  }

  @Override
  public void post(int to, long word) {
    startSend(new long[] {word}, to, MAILBOX_TAG);
  }

  @Override
  public OptionalLong poll() {
    if (world.Iprobe(MPI.ANY_SOURCE, firstTag + MAILBOX_TAG) == null) {
      return OptionalLong.empty();
    }
    long[] word = new long[1];
    receive(word, MPI.ANY_SOURCE, MAILBOX_TAG);
    return OptionalLong.of(word[0]);
  }

  /** The library's own Abort does nothing. The others end when they find this rank gone. */
  @Override
  public void abort(int status) {
    Runtime.getRuntime().halt(status);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      Waits.begin();
      onClose.run();
      Waits.end();
    }
  }

  /** The library copies the values before this returns. */
  private Request startSend(long[] values, int to, int tag) {
    return world.Isend(values, 0, values.length, MPI.LONG, worldRanks[to], firstTag + tag);
  }

  private void receive(long[] values, int worldRank, int tag) {
    world.Recv(values, 0, values.length, MPI.LONG, worldRank, firstTag + tag);
  }
}
