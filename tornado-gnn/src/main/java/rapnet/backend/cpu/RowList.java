package rapnet.backend.cpu;

/**
 * Compressed rows for a matrix in which few rows have entries. Row bounds are multiples of {@link
 * #GROUP_ROWS}, or the end of the matrix.
 *
 * @param firstOfGroup for each group of that many stored rows, where its rows begin in {@code row}
 * @param row the rows that have entries, ascending
 */
record RowList(int[] firstOfGroup, int[] row, int[] start, int[] column, double[] value) {
  static final int GROUP_ROWS = 64;

  boolean anyBetween(int from, int to) {
    return firstOfGroup[from / GROUP_ROWS] < firstOfGroup[Math.ceilDiv(to, GROUP_ROWS)];
  }

  /** Adds {@code sign A x} to the rows of {@code y} that lie between the bounds. */
  void addProduct(int from, int to, int sign, Numbers x, Numbers y, int columns) {
    int first = firstOfGroup[from / GROUP_ROWS];
    int end = firstOfGroup[Math.ceilDiv(to, GROUP_ROWS)];
    if (first < end) {
      y.addRowProducts(this, first, end, sign, x, columns);
    }
  }
}
