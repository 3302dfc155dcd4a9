package rapnet.precond.amg;

import java.util.Arrays;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.SparseProduct;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Smooths tentative transfers by one step of {@code I - w Q F}, where F is the matrix without its
 * weak entries and Q the diagonal that is nearest to F's inverse (Treister and Yavneh, 2015).
 */
final class TransferSmoothing {
  // With a margin, so that rounding does not decide for entries that lie exactly on 0.02.
  private static final double WEAK = 0.02 + 1e-9;
  private static final double SYMMETRIC_DAMPING = 4.0 / 3;
  private static final double NONSYMMETRIC_DAMPING = 5.0 / 4;
  private static final int BLOCK_ROWS = 1024;

  private TransferSmoothing() {}

  /** Collective. */
  static Transfer apply(Workers workers, Level level, Transfer tentative) {
    DistributedMatrix filtered = filter(workers, level);
    double[] weight = weights(workers, filtered, level.symmetric());
    DistributedMatrix prolongation =
        SparseProduct.of(workers, step(workers, filtered, weight, true), tentative.prolongation());
    if (level.symmetric()) {
      return new Transfer(prolongation, prolongation.transpose(workers));
    }
    DistributedMatrix step = step(workers, filtered, filtered.halo().extend(weight), false);
    return new Transfer(prolongation, SparseProduct.of(workers, tentative.restriction(), step));
  }

  /** The filtered matrix F. Weak entries are lumped into the diagonal, which is stored first. */
  private static DistributedMatrix filter(Workers workers, Level level) {
    DistributedMatrix matrix = level.matrix();
    CsrMatrix local = matrix.local();
    CsrMatrix filtered =
        CsrBuilder.build(
            workers,
            local.rows(),
            local.columns(),
            (row, sum) -> {
              double cutoff = WEAK * level.summary().strongest()[row];
              sum.add(row, 0);
              for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
                double value = local.value()[entry];
                sum.add(Math.abs(value) <= cutoff ? row : local.column()[entry], value);
              }
            });
    return new DistributedMatrix(matrix.rows(), matrix.halo(), filtered);
  }

  /** Collective. The diagonal of w Q, which is zero for a null row. */
  private static double[] weights(Workers workers, DistributedMatrix filtered, boolean symmetric) {
    CsrMatrix local = filtered.local();
    RowSummary summary = RowSummary.of(workers, local);
    double[] inverse = new double[local.rows()];
    workers.forEachBlock(
        local.rows(),
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            // Dividing by the norm first keeps the squares in range.
            double norm = summary.norm(row);
            double squares = 0;
            for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
              double share = local.value()[entry] / norm;
              squares += share * share;
            }
            inverse[row] = RowSummary.quotient(summary.diagonal()[row] / norm / squares, norm);
          }
        });
    double largest = 0;
    for (int row = 0; row < inverse.length; row++) {
      largest = Math.max(largest, Math.abs(inverse[row]) * summary.norm(row));
    }
    largest = filtered.comm().reduce(largest, Reduction.MAX);
    double damping =
        largest == 0 ? 0 : (symmetric ? SYMMETRIC_DAMPING : NONSYMMETRIC_DAMPING) / largest;
    return Arrays.stream(inverse).map(q -> damping * q).toArray();
  }

  /** The prolongator smoother {@code I - W F} if {@code byRow}, and otherwise {@code I - F W}. */
  private static DistributedMatrix step(
      Workers workers, DistributedMatrix filtered, double[] weight, boolean byRow) {
    CsrMatrix local = filtered.local();
    double[] value = new double[local.entries()];
    workers.forEachBlock(
        local.rows(),
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
              value[entry] = -weight[byRow ? row : local.column()[entry]] * local.value()[entry];
            }
            value[local.rowStart()[row]] += 1;
          }
        });
    return filtered.withValues(value);
  }
}
