package rapnet.io;

/** A batch of entries that grows. */
final class EntryList {
  private Entries stored;
  private int size;

  EntryList(int expected) {
    stored = Entries.allocate(expected + 1);
  }

  /** Valid up to {@link #size}, and until the list grows. */
  Entries stored() {
    return stored;
  }

  int size() {
    return size;
  }

  /** Adds a slot, for the caller to fill. */
  int claim() {
    if (size == stored.size()) {
      stored = stored.resized(2 * size);
    }
    return size++;
  }

  void add(long row, long column, double value) {
    int slot = claim();
    stored.set(slot, row, column, value);
  }
}
