package rapnet.comm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On more ranks than the contract sees: virtual threads, joined by queues. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SenderDiscoveryTest {
  private final Map<List<Integer>, BlockingQueue<long[]>> queues = new ConcurrentHashMap<>();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 63, 64, 65, 150})
  void findsTheSendersOfDenseSparseAndLopsidedPatterns(int size) {
    check(size, (from, to) -> Integer.MAX_VALUE - from - to);
    check(size, (from, to) -> (from * 7 + to * 3) % 11 == 0 ? from + 1 : 0);
    check(size, (from, to) -> to == size / 2 || from == 0 ? to + 1 : 0);
    check(size, (_, _) -> 0);
  }

  @Test
  void theNeighboursOfAGridCostOneShortMessageForEachDoublingOfTheRanks() {
    int side = 16;
    AtomicIntegerArray words =
        check(
            side * side * side,
            (from, to) -> {
              int apart = Math.abs(from - to);
              return apart == 1 || apart == side || apart == side * side ? 5 : 0;
            });
    assertThat(IntStream.range(0, words.length()).map(words::get))
        .containsOnly(12 * SenderDiscovery.FIRST_WORDS);
  }

  /** Returns the words that each rank sent. */
  private AtomicIntegerArray check(int size, IntBinaryOperator items) {
    AtomicIntegerArray words = new AtomicIntegerArray(size);
    List<CompletableFuture<Peers>> found =
        IntStream.range(0, size)
            .mapToObj(
                rank ->
                    CompletableFuture.supplyAsync(
                        () ->
                            SenderDiscovery.findSenders(
                                rank, size, peers(size, rank, items), shift(rank, words)),
                        Thread::startVirtualThread))
            .toList();
    for (int rank = 0; rank < size; rank++) {
      Peers expected = peers(size, rank, (to, from) -> items.applyAsInt(from, to));
      assertThat(found.get(rank).join().ranks()).isEqualTo(expected.ranks());
      assertThat(found.get(rank).join().counts()).isEqualTo(expected.counts());
    }
    assertThat(queues.values()).allMatch(BlockingQueue::isEmpty);
    return words;
  }

  private static Peers peers(int size, int rank, IntBinaryOperator items) {
    return Peers.withCounts(
        IntStream.range(0, size).map(peer -> items.applyAsInt(rank, peer)).toArray());
  }

  private SenderDiscovery.Shift shift(int rank, AtomicIntegerArray words) {
    return (outgoing, to, incoming, from) -> {
      if (outgoing.length > 0) {
        words.addAndGet(rank, outgoing.length);
        queue(rank, to).add(outgoing);
      }
      if (incoming.length > 0) {
        long[] message = take(queue(from, rank));
        assertThat(message).hasSameSizeAs(incoming);
        System.arraycopy(message, 0, incoming, 0, incoming.length);
      }
    };
  }

  private BlockingQueue<long[]> queue(int from, int to) {
    return queues.computeIfAbsent(List.of(from, to), _ -> new LinkedBlockingQueue<>());
  }

  private static long[] take(BlockingQueue<long[]> queue) {
    try {
      return queue.take();
    } catch (InterruptedException interrupted) {
      throw new AssertionError(interrupted);
    }
  }
}
