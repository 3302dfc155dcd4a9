package rapnet.io;

import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rapnet.fault.BadInputException;

/**
 * A run of lines from the body of a text file, parsed without knowing what precedes it. A fault
 * therefore waits until its line can be numbered.
 */
final class TextPiece {
  private final RecordFormat format;
  private final byte[] text;
  private final int from;
  private final int to;
  private final EntryList stored;
  private int records;
  private int lines;
  private @Nullable String fault;

  TextPiece(RecordFormat format, byte[] text, int from, int to) {
    this.format = format;
    this.text = text;
    this.from = from;
    this.to = to;
    stored = new EntryList(Math.min(to - from, 1 << 17) / 16);
    parse(Long.MAX_VALUE);
  }

  int entries() {
    return stored.size();
  }

  int records() {
    return records;
  }

  int lines() {
    return lines;
  }

  /** Throws the first fault in this piece, given how much of the file precedes it. */
  void check(Path path, long linesBefore, long recordsBefore) {
    long allowed = format.records() - recordsBefore;
    if (records > allowed) {
      parse(allowed);
    }
    if (fault != null) {
      throw FileFaults.at(path, linesBefore + lines + 1, fault);
    }
  }

  void copyTo(Entries target, int at, long recordsBefore) {
    stored.stored().copyTo(target, at, entries());
    if (format.isRowByRow()) {
      for (int entry = at; entry < at + entries(); entry++) {
        target.markedRow()[entry] += recordsBefore;
      }
    }
  }

  private void parse(long mostRecords) {
    FieldScanner scanner = new FieldScanner(text, from, to, format.dialect());
    int longestLine = format.longestLine();
    boolean rowByRow = format.isRowByRow();
    records = 0;
    try {
      for (lines = 0; scanner.hasLine(); lines++) {
        if (scanner.lineReaches(longestLine)) {
          throw new BadInputException(LineReader.tooLong(longestLine));
        }
        if (format.isRecord(scanner)) {
          if (records >= mostRecords) {
            throw new BadInputException(format.surplus());
          }
          int first = stored.size();
          format.read(scanner, stored);
          if (rowByRow) {
            Arrays.fill(stored.stored().markedRow(), first, stored.size(), records);
          }
          records++;
        }
        scanner.nextLine();
      }
    } catch (BadInputException malformed) {
      fault = malformed.getMessage();
    }
  }
}
