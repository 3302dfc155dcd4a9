package rapnet.io;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/**
 * Parses the lines after a text file's header, in rounds, on all ranks and threads. Lines are
 * counted as they go, so a refusal names the first fault of the file whoever finds it.
 */
final class TextBody {
  private static final int PIECE_BYTES = 1 << 16;

  private final Input input;
  private final Workers workers;
  private final RecordFormat format;
  private final TextRounds rounds;
  private long linesRead;
  private long recordsRead;
  private long idleLines;

  /**
   * One rank's part of a round.
   *
   * @param first how many records precede these in the file
   */
  record Batch(long first, Entries entries) {}

  /** Collective. */
  TextBody(Input input, Workers workers, RecordFormat format, long headerLines) {
    this.input = input;
    this.workers = workers;
    this.format = format;
    rounds = input.remainingLines(format.longestLine());
    linesRead = headerLines;
  }

  /** Collective. Null on all ranks after the last round. */
  @Nullable Batch next() {
    Communicator comm = input.comm();
    byte[] text = rounds.next(linesRead + 1);
    if (text == null) {
      if (format.records() != RecordFormat.UNCOUNTED && recordsRead < format.records()) {
        throw FileFaults.at(input.path(), Math.max(1, linesRead), format.shortfall(recordsRead));
      }
      return null;
    }
    TextPiece[] pieces = parse(text);
    long[] recordsByRank = comm.allGather(Arrays.stream(pieces).mapToInt(TextPiece::records).sum());
    long[] linesByRank = comm.allGather(Arrays.stream(pieces).mapToInt(TextPiece::lines).sum());
    long recordsBefore = recordsRead + Arrays.stream(recordsByRank, 0, comm.rank()).sum();
    long linesBefore = linesRead + Arrays.stream(linesByRank, 0, comm.rank()).sum();
    Together.run(comm, () -> check(pieces, linesBefore, recordsBefore));
    count(Arrays.stream(linesByRank).sum(), Arrays.stream(recordsByRank).sum());
    input.report(rounds.fractionRead());
    return new Batch(recordsBefore, join(pieces, recordsBefore));
  }

  /** On all ranks together, in the rounds so far. */
  long recordsRead() {
    return recordsRead;
  }

  private void count(long lines, long records) {
    linesRead += lines;
    recordsRead += records;
    idleLines = records > 0 ? 0 : idleLines + lines;
    if (idleLines > LineReader.MOST_IDLE_LINES) {
      throw new BadInputException(input.path() + ": " + LineReader.IDLE);
    }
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

  private void check(TextPiece[] pieces, long linesBefore, long recordsBefore) {
    long lines = linesBefore;
    long records = recordsBefore;
    for (TextPiece piece : pieces) {
      piece.check(input.path(), lines, records);
      lines += piece.lines();
      records += piece.records();
    }
  }

  private static Entries join(TextPiece[] pieces, long recordsBefore) {
    Entries all = Entries.allocate(Arrays.stream(pieces).mapToInt(TextPiece::entries).sum());
    int size = 0;
    long records = recordsBefore;
    for (TextPiece piece : pieces) {
      piece.copyTo(all, size, records);
      size += piece.entries();
      records += piece.records();
    }
    return all;
  }
}
