package rapnet.app.io;

import com.carrotsearch.hppc.LongArrayList;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/**
 * Reads vectors from the columns of plain text or CSV.
 *
 * @param key the column that numbers the rows, or -1 if their order does
 * @param isValue for each column, whether it is a vector
 */
record VectorTable(Dialect dialect, int key, boolean[] isValue) implements LineFormat {
  private static final Pattern KEY = Pattern.compile("(vertex|node|row)(.?(id|number))?|id|index");
  private static final int PEAK_BYTES_PER_VALUE = 48;

  /**
   * Collective. Reads the whole file, since only then is its number of rows known.
   *
   * @param vertices those of the matrix's evenly spread rows, if it came from an edge list
   */
  static EntrySource open(Input input, Workers workers, Table table, Optional<long[]> vertices) {
    if (table.mayBeOneColumn()) {
      throw table.fault(
          input.path(),
          "the commas may separate two columns or start the decimals of one; add a row of headings, such as 'x' for one or 'x1,x2' for two");
    }
    VectorTable columns = of(table);
    input.skipLines(table.linesAbove());
    TextBody body = new TextBody(input, workers, columns);
    Queue<Entries> batches = body.readAll(PEAK_BYTES_PER_VALUE);
    long rows = body.recordsRead();
    long vectors =
        IntStream.range(0, columns.isValue.length).filter(at -> columns.isValue[at]).count();
    if (columns.key >= 0) {
      Numbering keys =
          Numbering.replace(input.comm(), batches.stream().map(Entries::markedRow).toList());
      columns.checkKeys(input.path(), table, keys, rows, vertices);
    } else if (vectors > 1
        && table.names().isEmpty()
        && vertices.isPresent()
        && Numbering.replace(input.comm(), List.of(firstColumn(batches)))
            .hasNames(vertices.get())) {
      throw table.fault(
          input.path(),
          "the first column may be a vector or the graph's vertex numbers; add a row of headings, with 'vertex' above the numbers");
    }
    String place = input.path() + ", from line " + (table.linesAbove() + 1);
    EntrySource.Shape shape = new EntrySource.Shape(rows, vectors, rows * vectors, false, place);
    return new EntrySource(
        "table of vectors", shape, EntrySource.Batches.draining(batches), List.of());
  }

  @Override
  public void read(FieldScanner line, Entries.Builder into) {
    int first = into.size();
    long row = 0;
    for (int column = 0; column < isValue.length; column++) {
      if (isValue[column]) {
        into.add(0, into.size() - first, line.nextDouble("value"));
      } else if (column == key) {
        row = line.nextLong("row's number");
      } else {
        String _ = line.nextText();
      }
    }
    if (line.hasField()) {
      throw new BadInputException(
          "the line has an extra field, %s; most lines have %s"
              .formatted(line.quoteField(), isValue.length));
    }
    into.setRowFrom(first, row);
  }

  @Override
  public boolean isRowByRow() {
    return key < 0;
  }

  private static VectorTable of(Table table) {
    int width = Math.max(table.width(), table.names().size());
    int key =
        IntStream.range(0, width)
            .filter(column -> width > 1 && KEY.matcher(table.name(column)).matches())
            .findFirst()
            .orElse(table.hasRowLabels() ? 0 : -1);
    boolean[] isValue = new boolean[width];
    for (int column = table.hasRowLabels() ? 1 : 0; column < width; column++) {
      isValue[column] = column != key && !table.isUnused(column);
    }
    return new VectorTable(table.dialect(), key, isValue);
  }

  private void checkKeys(
      Path path, Table table, Numbering keys, long rows, Optional<long[]> vertices) {
    String column = "column " + (key + 1) + " numbers the rows, but ";
    if (keys.rows().total() < rows) {
      throw table.fault(path, column + "repeats a number");
    }
    boolean ofVertices = vertices.isPresent() && keys.hasNames(vertices.get());
    // A vertex's own number must not be taken for a place in the order.
    boolean mayCount = vertices.isEmpty() || table.name(key).matches("|index|row.*");
    if (!ofVertices && !(mayCount && keys.isConsecutive())) {
      throw table.fault(
          path,
          column
              + (vertices.isPresent()
                  ? "does not list exactly the graph's vertices"
                  : "does not count from 0 or 1 without gaps"));
    }
  }

  private static long[] firstColumn(Queue<Entries> batches) {
    LongArrayList numbers = new LongArrayList();
    for (Entries batch : batches) {
      for (int entry = 0; entry < batch.size(); entry++) {
        if (batch.column()[entry] == 0) {
          numbers.add(Math.max(-Long.MAX_VALUE, (long) batch.value()[entry]));
        }
      }
    }
    return numbers.toArray();
  }
}
