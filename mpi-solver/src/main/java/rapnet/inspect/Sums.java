package rapnet.inspect;

import java.util.function.IntPredicate;
import rapnet.amg.Level;
import rapnet.amg.NullSpace;
import rapnet.amg.RowSummary;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * What the sums of rows and columns tell of a square matrix's null space.
 *
 * @param zeroRows the rows that sum to zero, to rounding
 * @param nearlyZeroRows those that do so to about six digits
 * @param nullVectors the constant ones that a solve finds, one for each part whose rows sum to zero
 */
public record Sums(long zeroRows, long nearlyZeroRows, long zeroColumns, long nullVectors) {
  private static final double ROUNDING = 1e-12;
  private static final double FEW_DIGITS = 1e-5;

  /** Collective. */
  static Sums of(Workers workers, Level level, DistributedMatrix transposed, boolean finite) {
    return new Sums(
        vanishing(level, level.summary(), ROUNDING),
        vanishing(level, level.summary(), FEW_DIGITS),
        vanishing(level, RowSummary.of(workers, transposed.local()), ROUNDING),
        finite ? NullSpace.of(workers, level).map(NullSpace::dimension).orElse(0L) : 0);
  }

  private static long vanishing(Level level, RowSummary summary, double share) {
    IntPredicate vanishes =
        row ->
            Double.isFinite(summary.norm(row))
                && Math.abs(summary.sum()[row]) <= share * summary.norm(row);
    return RowSet.of(level.comm(), level.labels(), vanishes).count();
  }
}
