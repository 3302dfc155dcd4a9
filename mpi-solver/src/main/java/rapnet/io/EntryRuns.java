package rapnet.io;

/** Decodes any run of a binary file's entries, without reading those before it. */
@FunctionalInterface
interface EntryRuns {
  /** Not collective. The run is not empty. What is stored only as padding may be left out. */
  Entries read(long from, int count);

  /** Three lists of equal length. */
  static EntryRuns listed(StoredNumbers rows, StoredNumbers columns, StoredNumbers values) {
    return (from, count) ->
        new Entries(
            rows.longs(from, count), columns.longs(from, count), values.doubles(from, count));
  }

  /** A dense array of that shape, without its zeros. */
  static EntryRuns dense(StoredNumbers values, long rows, long columns, boolean byColumn) {
    return (from, count) ->
        dense(values.doubles(from, count), from, byColumn ? rows : columns, byColumn);
  }

  /** The values from a position on in a dense array, whose rows or columns have that length. */
  static Entries dense(double[] values, long from, long length, boolean byColumn) {
    Entries entries = Entries.allocate(values.length);
    int size = 0;
    long line = from / length;
    long along = from % length;
    for (double value : values) {
      if (value != 0) {
        entries.set(size++, byColumn ? along : line, byColumn ? line : along, value);
      }
      if (++along == length) {
        along = 0;
        line++;
      }
    }
    return entries.resized(size);
  }

  /** The same entries, with those numbers taken from their rows and columns. */
  default EntryRuns countedFrom(long firstRow, long firstColumn) {
    return (from, count) -> {
      Entries entries = read(from, count);
      for (int at = 0; at < entries.size(); at++) {
        entries.markedRow()[at] -= firstRow;
        entries.column()[at] -= firstColumn;
      }
      return entries;
    };
  }
}
