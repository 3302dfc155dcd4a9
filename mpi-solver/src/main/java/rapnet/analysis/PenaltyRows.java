package rapnet.analysis;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;

/**
 * Rows that fix their unknowns by huge entries, as the penalty method imposes boundary values.
 *
 * @param owned the penalty rows on this rank, ascending
 */
public record PenaltyRows(int[] owned) {
  /** A penalty diagonal is at least this many times its row's coupling and a typical row's norm. */
  public static final double CONTRAST = 1e4;

  // A boundary mass matrix couples penalty rows, which then resemble a stiff part of the model.
  private static final double CONTRAST_IF_COUPLED = 1e7;
  private static final double LEAST_SUM_OF_DIAGONAL = 0.9;

  /** Collective. Examines this rank's {@code first} rows. Empty if no rank has a penalty row. */
  static Optional<PenaltyRows> among(Level level, int first) {
    RowSummary summary = level.summary();
    double typical = typicalNorm(level.comm(), summary, first);
    IntStream.Builder found = IntStream.builder();
    for (int row = 0; row < first; row++) {
      double excess = Math.abs(summary.diagonal()[row]) / CONTRAST;
      if (excess >= typical
          && (excess >= summary.coupling()[row]
              || (excess >= typical * (CONTRAST_IF_COUPLED / CONTRAST) && isHeld(summary, row)))) {
        found.add(row);
      }
    }
    int[] rows = found.build().toArray();
    return level.comm().any(rows.length > 0)
        ? Optional.of(new PenaltyRows(rows))
        : Optional.empty();
  }

  public boolean contains(int row) {
    return Arrays.binarySearch(owned, row) >= 0;
  }

  /** Whether the row's sum is most of its diagonal, so that it holds its unknown in place. */
  private static boolean isHeld(RowSummary summary, int row) {
    double diagonal = summary.diagonal()[row];
    return Math.signum(diagonal) * summary.sum()[row] >= LEAST_SUM_OF_DIAGONAL * Math.abs(diagonal);
  }

  /**
   * The geometric mean norm of the rows that are not held, or else the least norm of a coupled row.
   * The mean sums integer exponents, so that it does not depend on the partition.
   */
  private static double typicalNorm(Communicator comm, RowSummary summary, int first) {
    long exponents = 0;
    long counted = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int row = 0; row < first; row++) {
      if (!isHeld(summary, row)) {
        exponents += Math.getExponent(summary.norm(row));
        counted++;
      } else if (summary.coupling()[row] > 0) {
        least = Math.min(least, summary.norm(row));
      }
    }
    long[] totals = {exponents, counted};
    comm.allReduce(totals, totals.length, Reduction.SUM);
    return totals[1] == 0
        ? comm.reduce(least, Reduction.MIN)
        : Math.scalb(1.0, (int) Math.floorDiv(totals[0], totals[1]));
  }
}
