package rapnet.app.io;

/** What the lines after a text's header hold. A record is a line with any number of entries. */
interface LineFormat {
  /** The number of records of a text that may have any. */
  long UNCOUNTED = Long.MAX_VALUE;

  /** Reads one record, on any thread. A refusal gives the cause without the place. */
  void read(FieldScanner line, Entries.Builder into);

  default boolean isRecord(FieldScanner line) {
    return line.hasField();
  }

  /** Whether each entry's row is the number of its record, whatever row it was given. */
  default boolean isRowByRow() {
    return false;
  }

  default Dialect dialect() {
    return Dialect.BLANKS;
  }

  /** Returns the most bytes in a line: a power of two, and at least the usual limit. */
  default int longestLine() {
    return LineReader.LARGEST_BLOCK;
  }

  /** Returns how many records the text must have. */
  default long records() {
    return UNCOUNTED;
  }

  /** Says what is wrong with a text that has that many records, or at least that many. */
  default String miscount(long found) {
    return found > records()
        ? "more entries than the " + records() + " that the size line promises"
        : "the file ends after " + found + " of its " + records() + " entries";
  }
}
