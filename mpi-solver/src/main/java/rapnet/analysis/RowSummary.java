package rapnet.analysis;

import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Statistics of each owned row of a square matrix, from one pass over it.
 *
 * @param coupling the sum of the off-diagonal magnitudes
 * @param strongest the largest off-diagonal entry that opposes the diagonal's sign, as a magnitude
 */
public record RowSummary(double[] diagonal, double[] coupling, double[] sum, double[] strongest) {
  // Smoothing alone solves a row whose diagonal outweighs the rest this many times (Notay, 2010).
  private static final double DOMINANCE = 5;

  public static RowSummary of(Workers workers, CsrMatrix matrix) {
    int rows = matrix.rows();
    RowSummary summary =
        new RowSummary(new double[rows], new double[rows], new double[rows], new double[rows]);
    workers.forEachBlock(
        rows,
        1024,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            summary.measure(matrix, row);
          }
        });
    return summary;
  }

  /**
   * Divides by a row's diagonal or norm, and leaves room for a damping factor. The result is zero
   * for an empty row, and for one so small that it would overflow.
   */
  public static double quotient(double dividend, double ofRow) {
    double quotient = dividend / ofRow;
    return Math.abs(quotient) <= 1 / Double.MIN_NORMAL ? quotient : 0;
  }

  /** Whether a row stays off the coarse grids: a Dirichlet, penalty or empty row, for example. */
  public boolean isDecoupled(int row) {
    return Math.abs(diagonal[row]) >= DOMINANCE * coupling[row];
  }

  public double norm(int row) {
    return Math.abs(diagonal[row]) + coupling[row];
  }

  /** The sum of the off-diagonal magnitudes that share the diagonal's sign. */
  public double sameSignCoupling(int row) {
    return (coupling[row] + Math.signum(diagonal[row]) * sum[row] - Math.abs(diagonal[row])) / 2;
  }

  private void measure(CsrMatrix matrix, int row) {
    double onDiagonal = 0;
    double magnitudes = 0;
    double total = 0;
    double lowest = 0;
    double highest = 0;
    for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
      double value = matrix.value()[entry];
      total += value;
      if (matrix.column()[entry] == row) {
        onDiagonal = value;
      } else {
        magnitudes += Math.abs(value);
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
      }
    }
    diagonal[row] = onDiagonal;
    coupling[row] = magnitudes;
    sum[row] = total;
    strongest[row] = onDiagonal < 0 ? highest : -lowest;
  }
}
