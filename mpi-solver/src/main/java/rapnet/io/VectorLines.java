package rapnet.io;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import rapnet.fault.BadInputException;

/**
 * The lines of a table that has a vector in each column.
 *
 * @param key the column that numbers the rows, or -1 if their order does
 * @param isValue for each column, whether it is a vector
 */
record VectorLines(Dialect dialect, int key, boolean[] isValue) implements RecordFormat {
  private static final Pattern KEY = Pattern.compile("(vertex|node|row)(.?(id|number))?|id|index");

  static VectorLines of(Table table) {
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
    return new VectorLines(table.dialect(), key, isValue);
  }

  int vectors() {
    return (int) IntStream.range(0, isValue.length).filter(column -> isValue[column]).count();
  }

  @Override
  public boolean isRowByRow() {
    return key < 0;
  }

  @Override
  public void read(FieldScanner line, EntryList into) {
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
    Arrays.fill(into.stored().markedRow(), first, into.size(), row);
  }
}
