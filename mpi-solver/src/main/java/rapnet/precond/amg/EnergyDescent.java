package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.FetchedRows;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A Jacobi step that lowers the energy of a prolongator's columns. It keeps the pattern and the row
 * sums, so the constant stays in its range.
 */
final class EnergyDescent {
  private static final double DAMPING = 0.7;
  private static final int BLOCK_ROWS = 1024;

  private EnergyDescent() {}

  /** Collective. The prolongator's values after one step. */
  static double[] step(Workers workers, Level level, DistributedMatrix prolongator) {
    CsrMatrix matrix = level.matrix().local();
    CsrMatrix rows = FetchedRows.of(prolongator, level.matrix().halo()).local();
    double[] value = new double[prolongator.local().entries()];
    workers.forEachBlock(
        matrix.rows(),
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            if (rows.rowLength(row) > 1) {
              double divisor = Prolongator.divisor(level.summary(), row);
              descend(matrix, rows, row, RowSummary.quotient(DAMPING, divisor), value);
            } else if (rows.rowLength(row) == 1) {
              value[rows.rowStart()[row]] = rows.value()[rows.rowStart()[row]];
            }
          }
        });
    return value;
  }

  private static void descend(
      CsrMatrix matrix, CsrMatrix rows, int row, double weight, double[] next) {
    int[] start = rows.rowStart();
    int[] column = rows.column();
    double[] value = rows.value();
    int at = start[row];
    boolean three = rows.rowLength(row) == 3;
    int ownColumn = column[at];
    int firstColumn = column[at + 1];
    int secondColumn = three ? column[at + 2] : -1;
    double own = 0;
    double first = 0;
    double second = 0;
    for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
      int node = matrix.column()[entry];
      for (int k = start[node]; k < start[node + 1]; k++) {
        long term = Double.doubleToRawLongBits(matrix.value()[entry] * value[k]);
        own += ifEqual(column[k], ownColumn, term);
        first += ifEqual(column[k], firstColumn, term);
        second += ifEqual(column[k], secondColumn, term);
      }
    }
    double mean = (own + first + second) / rows.rowLength(row);
    next[at] = value[at] - weight * (own - mean);
    next[at + 1] = value[at + 1] - weight * (first - mean);
    if (three) {
      next[at + 2] = value[at + 2] - weight * (second - mean);
    }
  }

  /**
   * The number with those bits if the columns are equal, or zero. A branch would be mispredicted.
   */
  private static double ifEqual(int column, int wanted, long bits) {
    return Double.longBitsToDouble(bits & (Integer.toUnsignedLong(column ^ wanted) - 1) >> 63);
  }
}
