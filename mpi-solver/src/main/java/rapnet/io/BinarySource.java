package rapnet.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Together;

/** The entries of a binary file, of which each rank that can read takes a run in every round. */
final class BinarySource implements EntrySource {
  // In a file sorted by row only some ranks receive in each round, so rounds should be few.
  private static final int ROUNDS = 16;
  private static final int SHORT_RUN = 1 << 16;
  private static final int LONGEST_RUN = 1 << 20;

  private final BinaryInput file;
  private final String format;
  private final Shape shape;
  private final EntryRuns runs;
  private final int run;
  private final List<String> notes = new ArrayList<>();
  private Optional<EntrySource> rightSide = Optional.empty();
  private long position;

  /** The file stores that many entries, which are checked against the shape as they are read. */
  BinarySource(
      BinaryInput file, String format, long rows, long columns, long entries, EntryRuns runs) {
    this.file = file;
    this.format = format;
    this.runs = runs;
    shape = new Shape(rows, columns, entries, false, file.path().toString());
    long share = Math.ceilDiv(entries, file.readers());
    run =
        Math.clamp(
            Math.max(Math.min(share, SHORT_RUN), Math.ceilDiv(share, ROUNDS)), 1, LONGEST_RUN);
  }

  void note(String note) {
    notes.add(note);
  }

  void bring(EntrySource storedRightSide) {
    rightSide = Optional.of(storedRightSide);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public String format() {
    return format;
  }

  @Override
  public @Nullable Entries next() {
    if (position >= shape.entries()) {
      return null;
    }
    int rank = file.comm().rank();
    long from = position + (long) run * rank;
    int count = rank < file.readers() ? Math.clamp(shape.entries() - from, 0, run) : 0;
    position += (long) run * file.readers();
    return Together.get(
        file.comm(), () -> count == 0 ? Entries.allocate(0) : checked(runs.read(from, count)));
  }

  @Override
  public Optional<EntrySource> rightSide() {
    return rightSide;
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public void close() {
    file.close();
  }

  private Entries checked(Entries entries) {
    for (int at = 0; at < entries.size(); at++) {
      long row = entries.markedRow()[at];
      long column = entries.column()[at];
      if (row < 0 || row >= shape.rows() || column < 0 || column >= shape.columns()) {
        throw file.fault(
            "the entry at row %s, column %s (counting from 0) is outside the matrix of %s x %s"
                .formatted(row, column, shape.rows(), shape.columns()));
      }
    }
    return entries;
  }
}
