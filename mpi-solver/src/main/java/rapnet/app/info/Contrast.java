package rapnet.app.info;

import java.util.Arrays;
import java.util.Optional;
import rapnet.analysis.MatrixAnalysis;
import rapnet.analysis.PenaltyRows;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;

/**
 * How much the coefficients jump between neighbouring rows. A row is measured by its largest entry
 * off the diagonal, since its diagonal is also large if it is a hub. Penalty rows and rows of the
 * identity do not count.
 *
 * @param decades of the greatest jump
 * @param high the rows that differ from a neighbour by {@link #HIGH_DECADES} or more
 */
public record Contrast(double decades, RowSet high) {
  private static final double HIGH_DECADES = 4;

  /** Collective. */
  static Contrast of(MatrixAnalysis analysis, long[] names) {
    DistributedMatrix matrix = analysis.level().matrix();
    CsrMatrix local = matrix.local();
    Optional<PenaltyRows> penalties = analysis.penalties();
    double[] owned = new double[local.rows()];
    Arrays.setAll(
        owned,
        row -> penalties.isPresent() && penalties.get().contains(row) ? 0 : largest(local, row));
    double[] scale = matrix.halo().extend(Arrays.stream(owned).map(StrictMath::log10).toArray());
    double[] jump = new double[local.rows()];
    for (int row = 0; row < jump.length; row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        double decades = Math.abs(scale[row] - scale[local.column()[entry]]);
        if (local.value()[entry] != 0 && Double.isFinite(decades)) {
          jump[row] = Math.max(jump[row], decades);
        }
      }
    }
    return new Contrast(
        matrix.comm().reduce(Arrays.stream(jump).max().orElse(0), Reduction.MAX),
        RowSet.of(matrix.comm(), names, row -> jump[row] >= HIGH_DECADES));
  }

  private static double largest(CsrMatrix matrix, int row) {
    double largest = 0;
    for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
      if (matrix.column()[entry] != row) {
        largest = Math.max(largest, Math.abs(matrix.value()[entry]));
      }
    }
    return largest;
  }
}
