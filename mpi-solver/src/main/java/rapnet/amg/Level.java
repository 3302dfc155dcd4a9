package rapnet.amg;

import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * One operator of a hierarchy, as aggregation built it.
 *
 * @param labels for each owned row, a row number of the user's matrix. Every choice in set-up
 *     follows these, so that the partition and the internal order have no say
 * @param mass for each owned row, the summed diagonal magnitudes of the finest rows under it, to
 *     which its rounding errors are proportional
 * @param symmetric in pattern exactly, and in values to rounding
 */
public record Level(
    DistributedMatrix matrix, RowSummary summary, long[] labels, double[] mass, boolean symmetric) {
  private static final double ROUNDING = 1e-14;

  /** Collective. */
  public static Level finest(Workers workers, DistributedMatrix matrix, long[] labels) {
    RowSummary summary = RowSummary.of(workers, matrix.local());
    double[] mass = new double[labels.length];
    for (int row = 0; row < mass.length; row++) {
      mass[row] = Math.abs(summary.diagonal()[row]);
    }
    return new Level(
        matrix, summary, labels, mass, Symmetry.holds(workers, matrix, summary, labels));
  }

  /** The number of rows on all ranks. */
  public long size() {
    return matrix.rows().total();
  }

  /**
   * Collective. Whether, times that factor, all rows are weakly dominant, with no positive
   * coupling. The pattern and the row sums then tell where the matrix is singular.
   */
  public boolean isLaplacianLike(double factor) {
    double sign = Math.signum(factor);
    boolean alike = true;
    for (int row = 0; alike && row < labels.length; row++) {
      alike =
          sign * summary.diagonal()[row] >= 0
              && summary.alike(row) <= ROUNDING * summary.norm(row)
              && (sign * summary.sum()[row] >= 0 || NullSpace.sumsToZero(this, row));
    }
    return !comm().any(!alike);
  }

  public Communicator comm() {
    return matrix.comm();
  }
}
