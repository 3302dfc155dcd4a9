package rapnet.app.info;

import java.util.function.IntPredicate;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.Level;
import rapnet.analysis.MatrixAnalysis;
import rapnet.analysis.RowSummary;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * What the sums of rows and columns tell of a square matrix's null space.
 *
 * @param zeroRows the rows that sum to zero, to rounding
 * @param nearlyZeroRows those that do so to about six digits
 * @param nullVectors the number of connected parts whose rows all sum to zero
 */
public record Sums(long zeroRows, long nearlyZeroRows, long zeroColumns, long nullVectors) {
  private static final double ROUNDING = 1e-12;
  private static final double FEW_DIGITS = 1e-5;

  /** Collective. */
  static Sums of(
      Workers workers, MatrixAnalysis analysis, DistributedMatrix transposed, boolean finite) {
    Level level = analysis.level();
    return new Sums(
        vanishing(level, level.summary(), ROUNDING),
        vanishing(level, level.summary(), FEW_DIGITS),
        vanishing(level, RowSummary.of(workers, transposed.local()), ROUNDING),
        finite ? analysis.constantModes().map(ConstantModes::dimension).orElse(0L) : 0);
  }

  private static long vanishing(Level level, RowSummary summary, double share) {
    IntPredicate vanishes =
        row ->
            Double.isFinite(summary.norm(row))
                && Math.abs(summary.sum()[row]) <= share * summary.norm(row);
    return RowSet.of(level.comm(), level.labels(), vanishes).count();
  }
}
