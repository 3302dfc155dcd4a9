package rapnet.sparse;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rapnet.threads.Workers;

/** Builds a matrix row by row on several threads, when the row lengths are not known before. */
public final class CsrBuilder {
  private static final int BLOCK_ROWS = 512;

  private CsrBuilder() {}

  /** Gives the contributions to one row. Called from several threads. */
  @FunctionalInterface
  public interface RowSource {
    void fill(int row, RowSum sum);
  }

  private record Filler(RowSource source, RowSum sum) {}

  public static CsrMatrix build(Workers workers, int rows, int columns, RowSource source) {
    return build(workers, rows, columns, () -> source);
  }

  /** With a source for each thread, which may then keep scratch. */
  public static CsrMatrix build(
      Workers workers, int rows, int columns, Supplier<RowSource> sources) {
    int[] rowStart = new int[rows + 1];
    RowSum.Entries[] blocks = new RowSum.Entries[Math.ceilDiv(rows, BLOCK_ROWS)];
    @Nullable Filler[] fillers = new Filler[workers.threads()];
    workers.forEachBlock(
        rows,
        BLOCK_ROWS,
        (from, to, worker) -> {
          Filler filler = fillers[worker];
          if (filler == null) {
            filler = new Filler(sources.get(), new RowSum(columns));
            fillers[worker] = filler;
          }
          RowSum sum = filler.sum();
          for (int row = from; row < to; row++) {
            filler.source().fill(row, sum);
            rowStart[row + 1] = sum.endRow();
          }
          blocks[from / BLOCK_ROWS] = sum.drain();
        });
    long entries = 0;
    for (int row = 0; row < rows; row++) {
      entries += rowStart[row + 1];
      rowStart[row + 1] = (int) entries;
    }
    int[] column = new int[LocalSize.of(entries, "matrix entries")];
    double[] value = new double[column.length];
    workers.forEachBlock(
        rows,
        BLOCK_ROWS,
        (from, _, _) -> {
          RowSum.Entries block = blocks[from / BLOCK_ROWS];
          System.arraycopy(block.column(), 0, column, rowStart[from], block.column().length);
          System.arraycopy(block.value(), 0, value, rowStart[from], block.value().length);
        });
    return new CsrMatrix(columns, rowStart, column, value);
  }
}
