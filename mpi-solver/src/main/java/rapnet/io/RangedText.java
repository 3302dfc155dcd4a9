package rapnet.io;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Together;

/**
 * Text of which each rank reads its own byte ranges. A line belongs to the range in which it
 * starts. A rank has one range in each round rather than a single long one, so that entries reach
 * their owners in the order of the file, and no rank holds more than a fraction of its text.
 */
final class RangedText implements TextRounds {
  // In a file sorted by row only some ranks receive in each round, so rounds should be few.
  private static final int ROUNDS = 16;
  private static final int SMALL_RANGE = 1 << 18;
  private static final int LARGEST_RANGE = 1 << 26;
  private static final int USUAL_LINE = 256;

  private final Communicator comm;
  private final SharedInput file;
  private final long start;
  private final long range;
  private final int longestLine;
  private long position;

  /** A line starts at {@code from}. */
  RangedText(Communicator comm, SharedInput file, long from, int longestLine) {
    this.comm = comm;
    this.file = file;
    this.longestLine = longestLine;
    start = from;
    position = from;
    long share = Math.ceilDiv(file.size() - from, comm.size());
    long rounds = Math.clamp(Math.ceilDiv(share, SMALL_RANGE), 1, ROUNDS);
    range = Math.min(Math.ceilDiv(share, rounds), LARGEST_RANGE);
  }

  @Override
  public byte @Nullable [] next(long firstLine) {
    if (position >= file.size()) {
      return null;
    }
    long from = Math.min(position + range * comm.rank(), file.size());
    long to = Math.min(from + range, file.size());
    position += range * comm.size();
    return Together.get(comm, () -> from == to ? new byte[0] : lines(from, to));
  }

  @Override
  public double fractionRead() {
    return Math.min(1, (double) position / file.size());
  }

  private byte[] lines(long from, long to) {
    boolean startsLine = from == start;
    long offset = startsLine ? from : from - 1;
    int length = (int) (to - offset);
    byte[] text = read(offset, length + USUAL_LINE);
    int first = startsLine ? 0 : LineReader.startOfNextLine(text, 0);
    if (first >= length) {
      return new byte[0];
    }
    // The last line is whole once a byte of the file follows it, as an LF may follow a CR.
    int end = LineReader.startOfNextLine(text, length - 1);
    while (end >= text.length - 1
        && offset + text.length <= file.size()
        && end - length < longestLine) {
      text = extended(text, offset, 4 * (text.length - length));
      end = LineReader.startOfNextLine(text, length - 1);
    }
    return Arrays.copyOfRange(text, first, end);
  }

  private byte[] read(long offset, int bytes) {
    return extended(new byte[1], offset, bytes);
  }

  /**
   * The text with up to that many more bytes of the file. An added LF ends it, before and after.
   */
  private byte[] extended(byte[] text, long offset, int bytes) {
    int kept = text.length - 1;
    int length = (int) Math.min(kept + bytes, file.size() - offset);
    byte[] longer = Arrays.copyOf(text, length + 1);
    file.read(offset + kept, ByteBuffer.wrap(longer, kept, length - kept));
    longer[length] = '\n';
    return longer;
  }
}
