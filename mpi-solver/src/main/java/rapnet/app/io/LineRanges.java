package rapnet.app.io;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import rapnet.comm.Together;

/**
 * Lets each rank read its own byte ranges of a text. A line belongs to the range in which it
 * starts.
 *
 * @param start the position of the first line
 */
record LineRanges(SeekableFile file, long start, int longestLine) {
  private static final int SHORT_RANGE = 1 << 18;
  private static final int LONGEST_RANGE = 1 << 26;
  private static final int USUAL_LINE = 1 << 12;

  /** Collective. In each round, gives the receiver this rank's lines, each with an end. */
  void forEach(Consumer<byte[]> receiver, DoubleConsumer progress) {
    file.forEachRun(
        start,
        file.size(),
        SHORT_RANGE,
        LONGEST_RANGE,
        (from, to) -> {
          receiver.accept(
              Together.get(file.comm(), () -> from == to ? new byte[0] : lines(from, to)));
          progress.accept((double) to / file.size());
        });
  }

  private byte[] lines(long from, long to) {
    // The byte before the range shows whether a line starts with it.
    long offset = from == start ? from : from - 1;
    int length = (int) (to - offset);
    for (int beyond = USUAL_LINE; ; beyond = (int) Math.min(16L * beyond, longestLine + 2L)) {
      int bytes = (int) Math.min(length + beyond, file.size() - offset);
      // An added line end stops every search.
      byte[] text = Arrays.copyOf(file.read(offset, bytes).array(), bytes + 1);
      text[bytes] = '\n';
      int first = from == start ? 0 : LineReader.startOfNextLine(text, 0);
      if (first >= length) {
        return new byte[0];
      }
      // The last line is whole only once a byte follows it, since an LF may follow a CR.
      int end = LineReader.startOfNextLine(text, length - 1);
      if (end < bytes || offset + bytes == file.size() || beyond > longestLine) {
        return Arrays.copyOfRange(text, first, end);
      }
    }
  }
}
