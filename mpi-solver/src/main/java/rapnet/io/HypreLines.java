package rapnet.io;

import rapnet.fault.BadInputException;

/**
 * The entries of a hypre text file.
 *
 * @param component the one to keep of a vector's values on each line
 */
record HypreLines(HypreExtent extent, int component) implements LineFormat {
  @Override
  public long entries() {
    return UNCOUNTED;
  }

  @Override
  public void parse(FieldScanner line, Entries into, int slot) {
    long row = index(line, "row", extent.rows());
    long column = extent.vector() ? component : index(line, "column", extent.columns());
    for (long at = 0; at < (extent.vector() ? extent.columns().size() : 1); at++) {
      double value = line.nextDouble("value");
      if (at == component) {
        into.set(slot, row, column, value);
      }
    }
    if (line.hasField()) {
      String field = line.quoteField();
      throw new BadInputException(
          field.equals("','")
              ? "the values are complex, which is not read"
              : "the entry of this hypre %s has an extra field, %s"
                  .formatted(extent.vector() ? "vector" : "matrix", field));
    }
  }

  private static long index(FieldScanner line, String what, HypreHeader.Range range) {
    long index = line.nextLong(what);
    if (index < range.first() || index >= range.end()) {
      throw new BadInputException(
          "%s %s is outside the %s to %s that the hypre files cover; is a part missing?"
              .formatted(what, index, range.first(), range.end() - 1));
    }
    return index - range.first();
  }
}
