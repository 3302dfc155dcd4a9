package rapnet.io;

/** A body in which each line holds one entry, blank lines and comments aside. */
interface LineFormat extends RecordFormat {
  /** How many such lines the body must have, or {@link #UNCOUNTED}. */
  long entries();

  /** Reads one line into the slot, on any thread. A refusal gives the cause without the place. */
  void parse(FieldScanner line, Entries into, int slot);

  @Override
  default long records() {
    return entries();
  }

  @Override
  default void read(FieldScanner line, EntryList into) {
    int slot = into.claim();
    parse(line, into.stored(), slot);
  }
}
