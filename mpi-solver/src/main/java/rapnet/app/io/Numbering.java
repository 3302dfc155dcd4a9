package rapnet.app.io;

import java.util.Arrays;
import java.util.List;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Reduction;
import rapnet.comm.Route;
import rapnet.comm.Together;
import rapnet.dist.IndexTable;
import rapnet.dist.RowLayout;
import rapnet.dist.Selection;

/**
 * Gives consecutive rows to the distinct names that the ranks have met, in ascending order.
 *
 * @param nameOfRow for the owned rows
 */
record Numbering(RowLayout rows, long[] nameOfRow) {
  private static final int SAMPLES = 32;

  /** Collective. Replaces each name in the arrays by its row. No rank holds all the names. */
  static Numbering replace(Communicator comm, List<long[]> names) {
    IndexTable met = new IndexTable();
    Together.run(comm, () -> names.forEach(array -> Arrays.stream(array).forEach(met::add)));
    long[] mine = met.numberAscending();

    // Each rank keeps the directory of one range of names.
    Route route = Route.sending(comm, countByRange(comm, mine));
    long[] asked = route.send(mine);
    IndexTable directory = new IndexTable();
    Together.run(comm, () -> Arrays.stream(asked).forEach(directory::add));
    long[] listed = directory.numberAscending();
    RowLayout ranges = RowLayout.owning(comm, listed.length);
    long[] answers =
        Arrays.stream(asked).map(name -> ranges.first() + directory.numberOf(name)).toArray();
    long[] rowOf = route.reversed().send(answers);

    for (long[] array : names) {
      Arrays.setAll(array, at -> rowOf[met.numberOf(array[at])]);
    }
    RowLayout rows = RowLayout.even(comm, ranges.total());
    return new Numbering(rows, Selection.of(ranges, rows.ownedIndices()).from(listed));
  }

  /** Collective. Returns the largest name, if there is any. */
  long last() {
    return rows.comm().reduce(Arrays.stream(nameOfRow).max().orElse(Long.MIN_VALUE), Reduction.MAX);
  }

  /** Collective. Whether the owned rows have exactly these names, on every rank. */
  boolean hasNames(long[] names) {
    return !rows.comm().any(!Arrays.equals(nameOfRow, names));
  }

  /** Collective. Whether the names count from 0 or from 1, without a gap. */
  boolean isConsecutive() {
    long first =
        rows.comm().reduce(Arrays.stream(nameOfRow).min().orElse(Long.MAX_VALUE), Reduction.MIN);
    long last = last();
    return (first == 0 || first == 1) && last - first + 1 == rows.total();
  }

  /** Splits the names into a range for each rank, as a sample sort does. */
  private static int[] countByRange(Communicator comm, long[] ascending) {
    long[] samples = new long[Math.min(SAMPLES, ascending.length)];
    Arrays.setAll(samples, at -> ascending[(int) ((long) at * ascending.length / samples.length)]);
    long[] all = Gather.everywhere(comm, samples);
    Arrays.sort(all);
    int[] count = new int[comm.size()];
    int rank = 0;
    for (long name : ascending) {
      while (rank + 1 < comm.size()
          && name >= all[(int) ((rank + 1L) * all.length / comm.size())]) {
        rank++;
      }
      count[rank]++;
    }
    return count;
  }
}
