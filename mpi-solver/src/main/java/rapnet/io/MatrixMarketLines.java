package rapnet.io;

import java.util.List;
import rapnet.fault.BadInputException;

/** The entries of a Matrix Market file. An array's indices are left at zero. */
record MatrixMarketLines(MatrixMarketHeader header, Dialect dialect) implements LineFormat {
  static MatrixMarketLines of(MatrixMarketHeader header, TextSample sample) {
    List<String> lines = sample.dataFrom(header.sizeLine());
    // An array has one value a line, so a comma inside it separates nothing.
    boolean bare =
        header.form().array() && lines.stream().noneMatch(line -> line.matches(".*[,;]\\s*"));
    return new MatrixMarketLines(header, bare ? Dialect.of(' ', lines) : Dialect.of(lines));
  }

  @Override
  public long entries() {
    return header.entries();
  }

  @Override
  public void parse(FieldScanner line, Entries into, int slot) {
    MatrixMarketHeader.Form form = header.form();
    long row = form.array() ? 0 : index(line, "row", header.rows());
    long column = form.array() || form.vector() ? 0 : index(line, "column", header.columns());
    double value = form.pattern() ? 1 : line.nextDouble("value");
    if (line.hasField()) {
      String rule =
          form.array()
              ? "; an array has one value a line"
              : form.pattern() ? "; a pattern file has no values" : "";
      throw new BadInputException("the entry has an extra field, " + line.quoteField() + rule);
    }
    into.set(slot, row, column, value);
  }

  @Override
  public String surplus() {
    return "more entries than the " + entries() + " that the size line promises";
  }

  private static long index(FieldScanner line, String what, long last) {
    long index = line.nextLong(what);
    if (index < 1 || index > last) {
      String advice = index == 0 ? "; Matrix Market counts from 1" : "";
      throw new BadInputException(what + " " + index + " is outside 1 to " + last + advice);
    }
    return index - 1;
  }
}
