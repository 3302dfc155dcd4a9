package rapnet.io;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.threads.Workers;

/** Reads Matrix Market: places an array's values, and adds the entries that symmetry implies. */
final class MatrixMarketSource implements EntrySource {
  private final Input input;
  private final String member;
  private final MatrixMarketHeader header;
  private final TextBody body;
  // The column that an array has reached, and the number of entries before it.
  private long arrayColumn;
  private long entriesBeforeColumn;

  /** Collective. */
  MatrixMarketSource(Input input, Workers workers) {
    this.input = input;
    member = input.member();
    TextSample sample = input.sample();
    header = MatrixMarketHeader.read(input);
    long bytes = input.mostBytes();
    if (header.entries() > bytes) {
      throw FileFaults.at(
          input.path(),
          header.sizeLine(),
          "the size line promises %s entries in a file of %s bytes"
              .formatted(header.entries(), bytes));
    }
    body = new TextBody(input, workers, MatrixMarketLines.of(header, sample), header.sizeLine());
  }

  @Override
  public Shape shape() {
    String place = FileFaults.place(input.path(), header.sizeLine());
    return new Shape(
        header.rows(), header.columns(), header.entries(), header.mirror() != 0, place);
  }

  @Override
  public String format() {
    return "Matrix Market";
  }

  @Override
  public Optional<EntrySource> rightSide() {
    return input
        .rightSideInArchive()
        .map(stored -> Readers.own(stored, () -> new MatrixMarketSource(stored, Workers.SERIAL)));
  }

  @Override
  public List<String> notes() {
    return member.isEmpty()
        ? List.of()
        : List.of("the matrix is " + FileFaults.printable(member) + " in the archive");
  }

  @Override
  public @Nullable Entries next() {
    TextBody.Batch batch = body.next();
    if (batch == null) {
      input.finishArchive();
      return null;
    }
    if (header.form().array()) {
      placeArrayEntries(batch.entries(), batch.first());
    } else if (header.mirror() == 0) {
      return batch.entries();
    }
    return completed(batch.entries());
  }

  @Override
  public void close() {
    input.close();
  }

  private void placeArrayEntries(Entries stored, long entriesBefore) {
    long number = entriesBefore;
    for (int entry = 0; entry < stored.size(); entry++, number++) {
      while (number - entriesBeforeColumn >= header.rows() - header.firstStoredRow(arrayColumn)) {
        entriesBeforeColumn += header.rows() - header.firstStoredRow(arrayColumn++);
      }
      long row = header.firstStoredRow(arrayColumn) + number - entriesBeforeColumn;
      stored.set(entry, row, arrayColumn, stored.value()[entry]);
    }
  }

  /** Adds the entries that symmetry implies, and leaves out an array's zeros. */
  private Entries completed(Entries stored) {
    Entries all = Entries.allocate(header.mirror() == 0 ? stored.size() : 2 * stored.size());
    int size = 0;
    for (int entry = 0; entry < stored.size(); entry++) {
      long row = stored.row(entry);
      long column = stored.column()[entry];
      double value = stored.value()[entry];
      if (value != 0 || !header.form().array()) {
        all.set(size++, row, column, value);
        if (header.mirror() != 0 && row != column) {
          all.set(size++, ~column, row, header.mirror() * value);
        }
      }
    }
    return all.resized(size);
  }
}
