package rapnet.bridge;

import rapnet.analysis.InputChecks;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.EntryPattern;
import rapnet.fault.BadInputException;

/**
 * A square matrix from the host's arrays. All of it is collective.
 *
 * @param entries how many values this rank gives
 */
record HostMatrix(EntryPattern pattern, int entries, DistributedMatrix matrix) {
  static HostMatrix ofRows(
      Arguments arguments, int base, int rows, long rowStart, long column, long value) {
    long size = size(arguments, rows);
    int[] start = arguments.take(() -> rowStarts(rowStart, rows, base));
    int entries = start[rows];
    long[] columns = arguments.take(() -> indices(column, entries, base, size, "column"));
    return of(
        arguments, EntryPattern.ofRows(arguments.comm(), size, start, columns), entries, value);
  }

  static HostMatrix ofTriplets(
      Arguments arguments, int base, int rows, long given, long row, long column, long value) {
    long size = size(arguments, rows);
    int entries = arguments.take(() -> Arguments.count(given, 0, "the number of entries"));
    EntryPattern pattern =
        EntryPattern.ofTriplets(
            arguments.comm(),
            rows,
            size,
            arguments.take(() -> indices(row, entries, base, size, "row")),
            arguments.take(() -> indices(column, entries, base, size, "column")));
    return of(arguments, pattern, entries, value);
  }

  HostMatrix withValues(Arguments arguments, long value) {
    return of(arguments, pattern, entries, value);
  }

  /** Not collective. */
  int ownedRows() {
    return pattern.rows().owned();
  }

  private static HostMatrix of(Arguments arguments, EntryPattern pattern, int entries, long value) {
    double[] values = arguments.take(() -> HostMemory.doubles(value, entries, "value"));
    return new HostMatrix(pattern, entries, pattern.over(pattern.rows(), pattern.arrange(values)));
  }

  private static long size(Arguments arguments, int rows) {
    long owned = arguments.take(() -> Arguments.count(rows, 0, "the number of rows"));
    long size = arguments.comm().reduce(owned, Reduction.SUM);
    InputChecks.requireSquare(size, size);
    return size;
  }

  /** Checked here, because the last one says how far the other arrays are read. */
  private static int[] rowStarts(long address, int rows, int base) {
    if (rows == 0) {
      return new int[1];
    }
    int[] start = HostMemory.ints(address, rows + 1, base, "row_start");
    if (start[0] != 0) {
      throw new BadInputException("row_start must begin with " + base);
    }
    for (int row = 1; row <= rows; row++) {
      if (start[row] < start[row - 1]) {
        throw new BadInputException("row_start decreases at index " + (row + base));
      }
    }
    return start;
  }

  /** Checked here, so that the message counts as the host does. */
  private static long[] indices(long address, int count, int base, long size, String name) {
    long[] indices = HostMemory.longs(address, count, base, name);
    for (int i = 0; i < count; i++) {
      if (indices[i] < 0 || indices[i] >= size) {
        throw new BadInputException(
            "entry %d has %s %d, outside %d to %d"
                .formatted(i + base, name, indices[i] + base, base, size - 1 + base));
      }
    }
    return indices;
  }
}
