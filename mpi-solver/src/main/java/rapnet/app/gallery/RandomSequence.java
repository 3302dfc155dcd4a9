package rapnet.app.gallery;

import rapnet.random.RandomBits;

/** Reads one sequence of {@link RandomBits} in order, so the numbers are the same on every JVM. */
final class RandomSequence {
  private final long key;
  private long drawn;

  RandomSequence(long seed, String use) {
    key = RandomBits.key(seed, use);
  }

  /** Draws uniformly from 0 to {@code bound - 1}. */
  int below(int bound) {
    return (int) Math.unsignedMultiplyHigh(RandomBits.at(key, drawn++), bound);
  }

  /** Moves a uniform choice of {@code count} among the first {@code among} items to the front. */
  void choose(int[] items, int count, int among) {
    for (int at = 0; at < count; at++) {
      int other = at + below(among - at);
      int chosen = items[other];
      items[other] = items[at];
      items[at] = chosen;
    }
  }
}
