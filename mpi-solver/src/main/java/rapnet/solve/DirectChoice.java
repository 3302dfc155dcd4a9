package rapnet.solve;

import rapnet.amg.Level;
import rapnet.amg.RowSummary;
import rapnet.comm.Reduction;

/**
 * Decides how much {@code auto} may spend on a factorisation. Aggregation takes constants for the
 * smooth vectors. Where many entries share the diagonal's sign, as in stiffness matrices, they are
 * not, and a hierarchy needs hundreds or thousands of iterations.
 */
public final class DirectChoice {
  private static final double SHARE_OF_COUPLING = 0.1;
  private static final int ONE_ROW_IN = 4;
  // What a hundred cycles cost for each entry of the matrix, in a factorisation's multiplications.
  private static final long COST_OF_CYCLES = 3000;
  // A block of columns shares each pass over the matrix.
  private static final int COLUMNS_FOR_THE_PRICE_OF_ONE = 4;

  private DirectChoice() {}

  /** Collective. Whether a fair share of the coupled rows have such entries. */
  public static boolean isHardToCoarsen(Level level) {
    RowSummary summary = level.summary();
    long lead = 0;
    for (int row = 0; row < summary.diagonal().length; row++) {
      if (!summary.isDecoupled(row)) {
        boolean mixed = summary.alike(row) > SHARE_OF_COUPLING * summary.coupling()[row];
        lead += mixed ? ONE_ROW_IN - 1 : -1;
      }
    }
    return level.comm().reduce(lead, Reduction.SUM) > 0;
  }

  /** Collective. The most multiplications at which a factorisation still beats the cycles. */
  static long budget(Level level, int rightSides) {
    return COST_OF_CYCLES
        * level.matrix().countEntries()
        * Math.ceilDiv(rightSides, COLUMNS_FOR_THE_PRICE_OF_ONE);
  }
}
