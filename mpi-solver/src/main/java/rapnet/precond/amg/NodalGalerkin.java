package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.SparseProduct;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Forms {@code P' A P} for a block prolongator, which has {@code width} consecutive columns for
 * each coarse node.
 *
 * @param labels the labels of the coarse rows
 */
record NodalGalerkin(DistributedMatrix prolongation, int width, long[] labels)
    implements Recoarsening {
  @Override
  public Level below(Workers workers, Level fine) {
    return from(workers, fine, SparseProduct.blocked(workers, fine.matrix(), prolongation, width));
  }

  /** Collective. {@code half} is {@code A P}. */
  Level from(Workers workers, Level fine, DistributedMatrix half) {
    DistributedMatrix matrix = SparseProduct.blockedTransposed(workers, prolongation, half, width);
    double[] mass = mass(fine);
    clearNullRows(matrix, mass);
    return new Level(
        matrix, RowSummary.of(workers, matrix.local()), labels, mass, fine.symmetric());
  }

  /** Collective. What each coarse diagonal would be if the fine rows were not coupled. */
  private double[] mass(Level fine) {
    CsrMatrix local = prolongation.local();
    double[] mass = new double[local.columns()];
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        double weight = local.value()[entry];
        mass[local.column()[entry]] += weight * weight * fine.mass()[row];
      }
    }
    return prolongation.halo().sum(mass);
  }

  /**
   * Collective. An unconstrained body that has shrunk to one node leaves rows of pure rounding
   * error. They are set to zero, so that the smoother skips them.
   */
  private static void clearNullRows(DistributedMatrix matrix, double[] mass) {
    CsrMatrix local = matrix.local();
    byte[] isNull = new byte[local.columns()];
    for (int row = 0; row < mass.length; row++) {
      int at = local.find(row, row);
      boolean cancelled = at < 0 || Math.abs(local.value()[at]) <= Galerkin.CANCELLED * mass[row];
      isNull[row] = (byte) (cancelled ? 1 : 0);
    }
    matrix.halo().refresh(isNull);
    for (int row = 0; row < mass.length; row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        if (isNull[row] + isNull[local.column()[entry]] > 0) {
          local.value()[entry] = 0;
        }
      }
    }
  }
}
