package rapnet.comm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** What every communicator must do. It runs on threads here, and on real processes elsewhere. */
public final class CommunicatorContract {
  /** More than any transport reduces in one turn. */
  private static final int MANY_VALUES = 70_001;

  /** Longs that fill more than one piece on any transport. */
  private static final int LONG_MESSAGE = 2_200_001;

  private final Communicator comm;
  private final int rank;
  private final int size;

  private CommunicatorContract(Communicator comm) {
    this.comm = comm;
    rank = comm.rank();
    size = comm.size();
  }

  /** Collective. Throws an AssertionError on a rank that sees a breach. */
  public static void check(Communicator comm) {
    CommunicatorContract contract = new CommunicatorContract(comm);
    contract.basics();
    contract.reducesLongArrays();
    contract.sumsToTheSameBitsEverywhere();
    contract.ordersExtremesAsJavaDoes();
    contract.carriesLongMessages();
    contract.routesEachType();
    contract.gathersUnequalParts();
    contract.failsTogether();
    contract.splits();
    contract.deliversMail();
  }

  private void basics() {
    assertThat(comm.allGather(rank - (1L << 40)))
        .isEqualTo(LongStream.range(0, size).map(r -> r - (1L << 40)).toArray());
    reducesOnlyThePrefix();
    // Rounds follow each other closely, so a fast rank is often a round ahead.
    for (int round = 0; round < 12; round++) {
      exchanges(round);
    }
  }

  private void reducesOnlyThePrefix() {
    long big = 1L << 55;
    for (Reduction reduction : Reduction.values()) {
      long[] longs = {big + rank, -rank, rank};
      double[] doubles = {rank - 1.5, -0.25 * rank, rank};
      comm.allReduce(longs, 2, reduction);
      comm.allReduce(doubles, 2, reduction);
      comm.allReduce(doubles, 0, reduction);
      assertThat(longs)
          .containsExactly(
              ranks().map(r -> big + r).reduce(reduction::apply).orElseThrow(),
              ranks().map(r -> -r).reduce(reduction::apply).orElseThrow(),
              rank);
      assertThat(doubles)
          .containsExactly(
              ranks().mapToDouble(r -> r - 1.5).reduce(reduction::apply).orElseThrow(),
              ranks().mapToDouble(r -> -0.25 * r).reduce(reduction::apply).orElseThrow(),
              rank);
    }
    assertThat(comm.any(rank == size - 1)).isTrue();
    assertThat(comm.any(false)).isFalse();
  }

  private void reducesLongArrays() {
    for (Reduction reduction : Reduction.values()) {
      long[] longs = LongStream.range(0, MANY_VALUES).map(i -> scattered(rank, i)).toArray();
      double[] doubles = Arrays.stream(longs).asDoubleStream().toArray();
      comm.allReduce(longs, MANY_VALUES, reduction);
      comm.allReduce(doubles, MANY_VALUES, reduction);
      long[] expected = new long[MANY_VALUES];
      Arrays.setAll(
          expected, i -> ranks().map(r -> scattered(r, i)).reduce(reduction::apply).orElseThrow());
      assertThat(longs).isEqualTo(expected);
      assertThat(doubles).isEqualTo(Arrays.stream(expected).asDoubleStream().toArray());
    }
  }

  private void sumsToTheSameBitsEverywhere() {
    for (int count : new int[] {3, 100, MANY_VALUES}) {
      double[] values =
          new SplittableRandom(rank).doubles(count, -20, 20).map(Math::sinh).toArray();
      comm.allReduce(values, count, Reduction.SUM);
      assertThat(comm.allGather(Arrays.hashCode(values))).containsOnly(Arrays.hashCode(values));
    }
  }

  /** A NaN must reach every rank, or they would disagree on whether to stop. */
  private void ordersExtremesAsJavaDoes() {
    for (int odd = 0; odd < size; odd++) {
      for (Reduction reduction : Reduction.values()) {
        assertThat(comm.reduce(rank == odd ? Double.NaN : rank, reduction)).isNaN();
      }
      double low = rank == odd ? Double.NEGATIVE_INFINITY : -Double.MAX_VALUE;
      assertThat(comm.reduce(low, Reduction.MIN)).isEqualTo(Double.NEGATIVE_INFINITY);
      assertThat(1 / comm.reduce(rank == odd ? -0.0 : 0.0, Reduction.MIN)).isNegative();
    }
  }

  /** Patterns with silent ranks, ranks that send to themselves, and items of an odd size. */
  private void exchanges(int round) {
    Peers destinations = peers(to -> items(rank, to, round));
    Peers senders = comm.findSenders(destinations);
    Peers expected = peers(from -> items(from, rank, round));
    assertThat(senders.ranks()).isEqualTo(expected.ranks());
    assertThat(senders.counts()).isEqualTo(expected.counts());
    int bytesPerItem = 3;
    try (Channel channel = comm.open(destinations, senders, bytesPerItem)) {
      for (int use = 0; use < 3; use++) {
        int salt = use;
        byte[] outgoing = content(destinations, bytesPerItem, to -> 50 * rank + 7 * to + salt);
        assertThat(channel.sendBuffer().byteSize()).isEqualTo(outgoing.length);
        Segments.copy(MemorySegment.ofArray(outgoing), channel.sendBuffer());
        channel.start();
        channel.finish();
        assertThat(channel.receiveBuffer().toArray(JAVA_BYTE))
            .isEqualTo(content(senders, bytesPerItem, from -> 50 * from + 7 * rank + salt));
      }
    }
  }

  private void carriesLongMessages() {
    int next = (rank + 1) % size;
    int previous = (rank + size - 1) % size;
    Route ring = Route.sending(comm, counts(to -> to == next ? LONG_MESSAGE + rank : 0));
    long[] received =
        ring.send(LongStream.range(0, LONG_MESSAGE + rank).map(i -> i * size + rank).toArray());
    long[] expected =
        LongStream.range(0, LONG_MESSAGE + previous).map(i -> i * size + previous).toArray();
    assertThat(Arrays.mismatch(received, expected)).as("first wrong item").isEqualTo(-1);
  }

  private void routesEachType() {
    Route toAll = Route.sending(comm, counts(_ -> 1));
    double[] doubles = ranks().mapToDouble(to -> rank + to / 8.0).toArray();
    double[] received = toAll.send(doubles);
    assertThat(received).isEqualTo(ranks().mapToDouble(from -> from + rank / 8.0).toArray());
    assertThat(toAll.reversed().send(received)).isEqualTo(doubles);
    float[] pairs = new float[2 * size];
    float[] swapped = new float[2 * size];
    for (int peer = 0; peer < size; peer++) {
      pairs[2 * peer] = rank;
      pairs[2 * peer + 1] = peer;
      swapped[2 * peer] = peer;
      swapped[2 * peer + 1] = rank;
    }
    assertThat(toAll.send(pairs, 2)).isEqualTo(swapped);
    assertThat(Route.sending(comm, new int[size]).send(new long[0])).isEmpty();
  }

  private void gathersUnequalParts() {
    assertThat(Gather.everywhere(comm, LongStream.range(-rank, 0).toArray()))
        .isEqualTo(ranks().flatMap(r -> LongStream.range(-r, 0)).toArray());
    assertThat(Gather.everywhere(comm, new double[] {-0.5 * rank}))
        .isEqualTo(ranks().mapToDouble(r -> -0.5 * r).toArray());
    assertThat(Gather.everywhere(comm, rank == size - 1 ? "Ax≈b" : "")).isEqualTo("Ax≈b");
  }

  private void failsTogether() {
    assertThat(Together.get(comm, () -> rank)).isEqualTo(rank);
    assertThatThrownBy(() -> failFrom(size / 2, new BadInputException("row " + rank)))
        .isInstanceOf(BadInputException.class)
        .hasMessage("row " + size / 2);
    assertThatThrownBy(() -> failFrom(size - 1, new EnvironmentException("disk " + rank)))
        .isInstanceOf(EnvironmentException.class)
        .hasMessage("disk " + (size - 1));
  }

  private void failFrom(int firstRank, RuntimeException failure) {
    Together.run(
        comm,
        () -> {
          if (rank >= firstRank) {
            throw failure;
          }
        });
  }

  private void splits() {
    try (Communicator half = comm.split(rank % 2)) {
      assertThat(half.rank()).isEqualTo(rank / 2);
      assertThat(half.transport()).isEqualTo(comm.transport());
      assertThat(half.allGather(rank)).isEqualTo(ranks().filter(r -> r % 2 == rank % 2).toArray());
      new CommunicatorContract(half).basics();
      // Only one half splits again, so the ranks no longer have made equally many groups.
      if (rank % 2 == 1) {
        try (Communicator alone = half.split(rank)) {
          assertThat(alone.allGather(rank)).containsExactly(rank);
        }
      }
      try (Communicator whole = comm.split(7)) {
        assertThat(whole.size()).isEqualTo(size);
        new CommunicatorContract(whole).basics();
      }
    }
    basics();
  }

  /** Mail waits in the box while collectives go on. A process without a transport has none. */
  private void deliversMail() {
    if (comm instanceof SingleProcess) {
      return;
    }
    Mailbox mailbox = (Mailbox) comm;
    assertThat(mailbox.poll()).isEmpty();
    comm.any(true);
    for (int to = 0; to < size; to++) {
      mailbox.post(to, rank);
    }
    basics();
    Set<Long> heard = new HashSet<>();
    while (heard.size() < size) {
      mailbox.poll().ifPresent(word -> assertThat(heard.add(word)).isTrue());
      Thread.onSpinWait();
    }
    assertThat(heard).containsExactlyInAnyOrderElementsOf(ranks().boxed().toList());
  }

  private LongStream ranks() {
    return LongStream.range(0, size);
  }

  private int[] counts(IntUnaryOperator countForRank) {
    return IntStream.range(0, size).map(countForRank).toArray();
  }

  private Peers peers(IntUnaryOperator countForRank) {
    return Peers.withCounts(counts(countForRank));
  }

  private static int items(int from, int to, int round) {
    return (from + round) % 4 == 0 ? 0 : (from + 2 * to + round) % 3 * (round + 1);
  }

  private static long scattered(long rank, long index) {
    return (index * 31 + rank * 7919) % 10_007 - 5000;
  }

  private static byte[] content(Peers peers, int bytesPerItem, IntUnaryOperator firstByteForPeer) {
    ByteBuffer content = ByteBuffer.allocate((int) peers.items() * bytesPerItem);
    for (int i = 0; i < peers.size(); i++) {
      for (int at = 0; at < peers.counts()[i] * bytesPerItem; at++) {
        content.put((byte) (firstByteForPeer.applyAsInt(peers.ranks()[i]) + at));
      }
    }
    return content.array();
  }
}
