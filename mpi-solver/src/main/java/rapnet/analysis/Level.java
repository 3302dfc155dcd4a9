package rapnet.analysis;

import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * One operator of a hierarchy, as aggregation built it.
 *
 * @param labels for each owned row, a row number of the user's matrix. Every choice in set-up
 *     follows these, so that it depends on neither the partition nor the internal order
 * @param mass for each owned row, the summed diagonal magnitudes of the finest rows under it, to
 *     which its rounding errors are proportional
 * @param symmetric whether the pattern is exactly symmetric, and the values are so to rounding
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
   * Collective. Whether {@code factor} times the matrix is weakly diagonally dominant, with no
   * positive off-diagonal entry. Its pattern and row sums then determine its null space.
   */
  public boolean isLaplacianLike(double factor) {
    double sign = Math.signum(factor);
    boolean holds = true;
    for (int row = 0; holds && row < labels.length; row++) {
      holds =
          sign * summary.diagonal()[row] >= 0
              && summary.sameSignCoupling(row) <= ROUNDING * summary.norm(row)
              && (sign * summary.sum()[row] >= 0 || ConstantModes.sumsToZero(this, row));
    }
    return !comm().any(!holds);
  }

  public Communicator comm() {
    return matrix.comm();
  }
}
