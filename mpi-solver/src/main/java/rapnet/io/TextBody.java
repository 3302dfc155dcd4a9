package rapnet.io;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.threads.Workers;

/**
 * Parses the lines after a text file's header, in rounds, on all ranks and threads. Lines are
 * counted as they go, so a refusal names the first fault of the file whoever finds it.
 */
final class TextBody {
  private static final int PIECE_BYTES = 1 << 16;

  private final Input input;
  private final Workers workers;
  private final LineFormat format;
  private final TextRounds rounds;
  private long linesRead;
  private long entriesRead;

  /**
   * One rank's part of a round.
   *
   * @param first how many entries precede these in the file
   */
  record Batch(long first, Entries entries) {}

  /** Collective. */
  TextBody(Input input, Workers workers, LineFormat format, long headerLines) {
    this.input = input;
    this.workers = workers;
    this.format = format;
    rounds = input.remainingLines();
    linesRead = headerLines;
  }

  /** Collective. Null on all ranks after the last round. */
  @Nullable Batch next() {
    Communicator comm = input.comm();
    byte[] text = rounds.next(linesRead + 1);
    if (text == null) {
      if (format.entries() != LineFormat.UNCOUNTED && entriesRead < format.entries()) {
        throw FileFaults.at(input.path(), Math.max(1, linesRead), format.shortfall(entriesRead));
      }
      return null;
    }
    TextPiece[] pieces = parse(text);
    int entries = Arrays.stream(pieces).mapToInt(TextPiece::entries).sum();
    long[] entriesByRank = comm.allGather(entries);
    long[] linesByRank = comm.allGather(Arrays.stream(pieces).mapToInt(TextPiece::lines).sum());
    long entriesBefore = entriesRead + Arrays.stream(entriesByRank, 0, comm.rank()).sum();
    long linesBefore = linesRead + Arrays.stream(linesByRank, 0, comm.rank()).sum();
    Together.run(comm, () -> check(pieces, linesBefore, entriesBefore));
    entriesRead += Arrays.stream(entriesByRank).sum();
    linesRead += Arrays.stream(linesByRank).sum();
    return new Batch(entriesBefore, join(pieces, entries));
  }

  private TextPiece[] parse(byte[] text) {
    TextPiece[] pieces = new TextPiece[Math.ceilDiv(text.length, PIECE_BYTES)];
    int[] bound = LineReader.cut(text, pieces.length);
    workers.forEachBlock(
        pieces.length,
        1,
        (i, _, _) -> pieces[i] = new TextPiece(format, text, bound[i], bound[i + 1]));
    return pieces;
  }

  private void check(TextPiece[] pieces, long linesBefore, long entriesBefore) {
    long lines = linesBefore;
    long entries = entriesBefore;
    for (TextPiece piece : pieces) {
      piece.check(input.path(), lines, entries);
      lines += piece.lines();
      entries += piece.entries();
    }
  }

  private static Entries join(TextPiece[] pieces, int entries) {
    Entries all = Entries.allocate(entries);
    int size = 0;
    for (TextPiece piece : pieces) {
      piece.stored().copyTo(all, size, piece.entries());
      size += piece.entries();
    }
    return all;
  }
}
