package rapnet.precond.amg;

import java.util.Arrays;
import java.util.function.IntPredicate;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** Finds where one row of a fixed pattern stores each column, in constant time. */
final class ColumnPositions {
  private static final int BLOCK_ROWS = 256;

  private final int[] position;
  private int first;
  private int end;

  private ColumnPositions(int columns) {
    position = new int[columns];
    Arrays.fill(position, -1);
  }

  /** Handles one row. Called from several threads. */
  @FunctionalInterface
  interface Visitor {
    void visit(int row, ColumnPositions positions);
  }

  static void forEachRow(Workers workers, CsrMatrix pattern, Visitor visitor) {
    forEachRow(workers, pattern, _ -> true, visitor);
  }

  static void forEachRow(Workers workers, CsrMatrix pattern, IntPredicate chosen, Visitor visitor) {
    ColumnPositions[] ofWorker = new ColumnPositions[workers.threads()];
    Arrays.setAll(ofWorker, _ -> new ColumnPositions(pattern.columns()));
    workers.forEachBlock(
        pattern.rows(),
        BLOCK_ROWS,
        (from, to, worker) -> {
          for (int row = from; row < to; row++) {
            if (chosen.test(row)) {
              ofWorker[worker].moveTo(pattern, row);
              visitor.visit(row, ofWorker[worker]);
            }
          }
        });
  }

  /** The entry that holds this column, or -1 if there is none or the column is -1. */
  int of(int column) {
    int entry = column < 0 ? -1 : position[column];
    return entry >= first && entry < end ? entry : -1;
  }

  /** Adds another matrix's row where the pattern has room. {@code renumbered} maps its columns. */
  void addRow(CsrMatrix other, int row, int[] renumbered, double[] values) {
    for (int entry = other.rowStart()[row]; entry < other.rowStart()[row + 1]; entry++) {
      int at = of(renumbered[other.column()[entry]]);
      if (at >= 0) {
        values[at] += other.value()[entry];
      }
    }
  }

  private void moveTo(CsrMatrix pattern, int row) {
    first = pattern.rowStart()[row];
    end = pattern.rowStart()[row + 1];
    for (int entry = first; entry < end; entry++) {
      position[pattern.column()[entry]] = entry;
    }
  }
}
