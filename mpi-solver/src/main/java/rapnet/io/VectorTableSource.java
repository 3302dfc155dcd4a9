package rapnet.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** Reads vectors from the columns of plain text or CSV. */
final class VectorTableSource implements EntrySource {
  private static final int PEAK_BYTES_PER_VALUE = 48;

  private final Input input;
  private final Table table;
  private final VectorLines lines;
  private final HeldEntries values;

  /**
   * Collective.
   *
   * @param vertices those of the matrix's evenly spread rows, if it came from an edge list
   */
  VectorTableSource(Input input, Workers workers, Table table, Optional<long[]> vertices) {
    this.input = input;
    this.table = table;
    lines = VectorLines.of(table);
    if (table.mayBeOneColumn()) {
      throw refusal(
          "the commas may separate two columns or start the decimals of one; add a row of headings, such as 'x' for one or 'x1,x2' for two");
    }
    input.skipLines(table.linesAbove());
    values =
        new HeldEntries(
            input, new TextBody(input, workers, lines, table.linesAbove()), PEAK_BYTES_PER_VALUE);
    if (lines.key() >= 0) {
      placeByKey(vertices);
    } else if (lines.vectors() > 1 && table.names().isEmpty() && vertices.isPresent()) {
      refuseUnnamedKey(vertices.get());
    }
  }

  @Override
  public Shape shape() {
    String place = input.path() + ", from line " + (table.linesAbove() + 1);
    return new Shape(
        values.records(), lines.vectors(), values.records() * lines.vectors(), false, place);
  }

  @Override
  public String format() {
    return "table of vectors";
  }

  @Override
  public @Nullable Entries next() {
    return values.next();
  }

  @Override
  public void close() {
    input.close();
  }

  private void placeByKey(Optional<long[]> vertices) {
    Numbering keys =
        Numbering.replace(input.comm(), values.stream().map(Entries::markedRow).toList());
    String column = "column " + (lines.key() + 1) + " numbers the rows, but ";
    if (keys.rows().total() < values.records()) {
      throw refusal(column + "repeats a number");
    }
    boolean ofVertices = vertices.isPresent() && names(keys, vertices.get());
    // A vertex's own number must not be taken for a place in the order.
    boolean mayCount = vertices.isEmpty() || table.name(lines.key()).matches("|index|row.*");
    if (!ofVertices && !(mayCount && keys.isPlain())) {
      throw refusal(
          column
              + (vertices.isPresent()
                  ? "does not list exactly the graph's vertices"
                  : "does not count from 0 or 1 without gaps"));
    }
  }

  private void refuseUnnamedKey(long[] vertices) {
    long[] firstColumn =
        values.stream()
            .flatMapToLong(
                batch ->
                    IntStream.range(0, batch.size())
                        .filter(entry -> batch.column()[entry] == 0)
                        .mapToLong(entry -> Math.max(-Long.MAX_VALUE, (long) batch.value()[entry])))
            .toArray();
    if (names(Numbering.replace(input.comm(), List.of(firstColumn)), vertices)) {
      throw refusal(
          "the first column may be a vector or the graph's vertex numbers; add a row of headings, with 'vertex' above the numbers");
    }
  }

  private boolean names(Numbering keys, long[] vertices) {
    return !input.comm().any(!Arrays.equals(keys.nameOfRow(), vertices));
  }

  private BadInputException refusal(String cause) {
    return FileFaults.at(input.path(), table.linesAbove() + 1L, cause);
  }
}
