package rapnet.dist;

import rapnet.sparse.Permutations;

/**
 * A rank's numbering of the global indices that it touches: its own first, then the ghosts (those
 * of other ranks) in ascending order. Nothing here is collective.
 */
public final class LocalIndex {
  private final RowLayout layout;
  private final long[] ghosts;
  private final IndexTable table;

  private LocalIndex(RowLayout layout, IndexTable table) {
    this.layout = layout;
    this.table = table;
    ghosts = table.numberAscending();
  }

  /** Covers the owned indices and all that are listed. Negative ones are passed over. */
  public static LocalIndex covering(RowLayout layout, long[]... lists) {
    IndexTable table = new IndexTable();
    long first = layout.first();
    long end = first + layout.owned();
    for (long[] list : layout.owned() == layout.total() ? new long[0][] : lists) {
      for (long index : list) {
        if ((index < first || index >= end) && index >= 0) {
          table.add(index);
        }
      }
    }
    return new LocalIndex(layout, table);
  }

  public RowLayout layout() {
    return layout;
  }

  public int owned() {
    return layout.owned();
  }

  /** The global indices of the ghosts. Shared, not to be changed. */
  public long[] ghosts() {
    return ghosts;
  }

  /** Owned indices and ghosts together. */
  public int size() {
    return layout.owned() + ghosts.length;
  }

  public long global(int local) {
    return local < owned() ? layout.first() + local : ghosts[local - owned()];
  }

  /** The local number of a global index, or -1 if it is not covered. */
  public int local(long global) {
    if (layout.owns(global)) {
      return (int) (global - layout.first());
    }
    int ghost = global < 0 ? -1 : table.numberOf(global);
    return ghost < 0 ? -1 : owned() + ghost;
  }

  public int[] local(long[] globals) {
    int[] locals = new int[globals.length];
    long first = layout.first();
    long end = first + owned();
    for (int i = 0; i < locals.length; i++) {
      long global = globals[i];
      locals[i] = global >= first && global < end ? (int) (global - first) : local(global);
    }
    return locals;
  }

  /** For each local number here, the one that {@code other} gives the same index, or -1. */
  public int[] numbersIn(LocalIndex other) {
    int[] numbers = Permutations.identity(size());
    for (int ghost = 0; ghost < ghosts.length; ghost++) {
      numbers[owned() + ghost] = other.local(ghosts[ghost]);
    }
    return numbers;
  }
}
