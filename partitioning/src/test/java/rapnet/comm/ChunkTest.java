package rapnet.comm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ChunkTest {
  @Test
  void messagesAboveTwoGigabytesAreCutWithoutOverflow() {
    Peers peers = new Peers(new int[] {2, 5}, new int[] {(1 << 28) + 1, 3});
    assertThat(Chunk.cut(peers, 8, 1 << 30))
        .containsExactly(
            new Chunk(2, 0, 0, 1 << 30),
            new Chunk(2, 1, 1L << 30, 1 << 30),
            new Chunk(2, 2, 1L << 31, 8),
            new Chunk(5, 0, (1L << 31) + 8, 24));
  }
}
