package rapnet.app.gallery;

import java.util.stream.LongStream;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.fault.HeapLimit;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.threads.Workers;

/** Builds a square matrix from a rule for its rows: counted first, so that nothing is copied. */
final class GeneratedRows {
  private static final int BLOCK_ROWS = 4096;

  private GeneratedRows() {}

  /** Lists a row's entries, each column once. Called twice for a row, from several threads. */
  @FunctionalInterface
  interface Rule {
    void list(long row, Sink sink);
  }

  /** Takes one entry, by its global column. */
  @FunctionalInterface
  interface Sink {
    void add(long column, double value);
  }

  /** Returns the memory that this rank's rows of a matrix take. */
  static double bytes(RowLayout rows, int entriesPerRow) {
    return rows.owned() * (Integer.BYTES + (double) entriesPerRow * (Integer.BYTES + Double.BYTES));
  }

  /** Collective. Refuses a matrix whose making takes more bytes than a rank's heap has. */
  static void requireRoom(Family family, RowLayout rows, double bytes) {
    Together.run(
        rows.comm(),
        () -> HeapLimit.require(bytes, family.label() + " with " + rows.total() + " rows"));
  }

  /** Collective. */
  static DistributedMatrix build(Workers workers, RowLayout rows, Rule rule) {
    int[] rowStart = new int[rows.owned() + 1];
    LocalIndex index = Together.get(rows.comm(), () -> count(workers, rows, rule, rowStart));
    int[] column = new int[rowStart[rows.owned()]];
    double[] value = new double[column.length];
    workers.forEachBlock(
        rows.owned(),
        BLOCK_ROWS,
        (from, to, _) -> {
          int[] next = {rowStart[from]};
          Sink store =
              (at, amount) -> {
                column[next[0]] = index.local(at);
                value[next[0]++] = amount;
              };
          for (int row = from; row < to; row++) {
            rule.list(rows.first() + row, store);
          }
        });
    return new DistributedMatrix(
        rows, Halo.of(index), new CsrMatrix(index.size(), rowStart, column, value));
  }

  /** Fills {@code rowStart}, and numbers the columns that the rows touch. */
  private static LocalIndex count(Workers workers, RowLayout rows, Rule rule, int[] rowStart) {
    long[][] remoteByBlock = new long[Math.ceilDiv(rows.owned(), BLOCK_ROWS)][];
    workers.forEachBlock(
        rows.owned(),
        BLOCK_ROWS,
        (from, to, _) -> {
          LongStream.Builder remote = LongStream.builder();
          int[] length = {0};
          Sink tally =
              (at, _) -> {
                length[0]++;
                if (!rows.owns(at)) {
                  remote.add(at);
                }
              };
          for (int row = from; row < to; row++) {
            length[0] = 0;
            rule.list(rows.first() + row, tally);
            rowStart[row + 1] = length[0];
          }
          remoteByBlock[from / BLOCK_ROWS] = remote.build().toArray();
        });
    long entries = 0;
    for (int row = 0; row < rows.owned(); row++) {
      entries += rowStart[row + 1];
      rowStart[row + 1] = (int) entries;
    }
    LocalSize.of(entries, "matrix entries");
    return LocalIndex.covering(rows, remoteByBlock);
  }
}
