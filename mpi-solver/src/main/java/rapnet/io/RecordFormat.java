package rapnet.io;

/** What the lines of a text file's body hold. A record is a line with any number of entries. */
interface RecordFormat {
  /** For a body that may have any number of records. */
  long UNCOUNTED = Long.MAX_VALUE;

  /** How many records the body must have, or {@link #UNCOUNTED}. */
  default long records() {
    return UNCOUNTED;
  }

  default boolean isRecord(FieldScanner line) {
    return line.hasField();
  }

  /** Reads one record, on any thread. A refusal gives the cause without the place. */
  void read(FieldScanner line, EntryList into);

  /** Whether an entry's row is its record's place in the body, whatever row it was given. */
  default boolean isRowByRow() {
    return false;
  }

  default Dialect dialect() {
    return Dialect.BLANKS;
  }

  /** In bytes; a power of two, at least the usual one. */
  default int longestLine() {
    return LineReader.LARGEST_BLOCK;
  }

  /** The cause to give for the first record too many. */
  default String surplus() {
    return "more than the " + records() + " entries that are expected";
  }

  /** The cause to give for a body that ends early. */
  default String shortfall(long found) {
    return "the file ends after " + found + " of its " + records() + " entries";
  }
}
