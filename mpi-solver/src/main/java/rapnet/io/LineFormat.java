package rapnet.io;

/** What each line of a text file's body holds, blank lines and comments aside. */
interface LineFormat {
  /** For a body that may have any number of lines. */
  long UNCOUNTED = Long.MAX_VALUE;

  /** How many such lines the body must have, or {@link #UNCOUNTED}. */
  long entries();

  /** Reads one line into the slot, on any thread. A refusal gives the cause without the place. */
  void parse(FieldScanner line, Entries into, int slot);

  /** The cause to give for the first line too many. */
  default String surplus() {
    return "more than the " + entries() + " entries that are expected";
  }

  /** The cause to give for a body that ends early. */
  default String shortfall(long found) {
    return "the file ends after " + found + " of its " + entries() + " entries";
  }
}
