package rapnet.comm;

import java.util.ArrayList;
import java.util.List;

/**
 * One message of an exchange. Data that is too long for one message goes to its peer in several.
 *
 * @param number counts the chunks for the same peer, from 0
 */
public record Chunk(int peer, int number, long offset, int bytes) {
  /** Cuts a buffer that holds the peers' items one after another. */
  public static List<Chunk> cut(Peers peers, int bytesPerItem, int maxBytes) {
    List<Chunk> chunks = new ArrayList<>();
    long offset = 0;
    for (int i = 0; i < peers.size(); i++) {
      long end = offset + (long) peers.counts()[i] * bytesPerItem;
      for (int number = 0; offset < end; number++) {
        int bytes = (int) Math.min(maxBytes, end - offset);
        chunks.add(new Chunk(peers.ranks()[i], number, offset, bytes));
        offset += bytes;
      }
    }
    return chunks;
  }
}
