package rapnet.solve;

import rapnet.amg.Level;
import rapnet.comm.Reduction;

/**
 * The extremes of a matrix's rows on all ranks, from one pass. They spare most systems a closer
 * look.
 *
 * @param leastNorm of the rows that are not empty
 * @param bothSigns whether the diagonal has them, which makes a matrix indefinite
 */
public record RowRange(double leastNorm, double greatestNorm, boolean bothSigns) {
  /** Collective. */
  static RowRange of(Level level) {
    double[] diagonal = level.summary().diagonal();
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    boolean positive = false;
    boolean negative = false;
    for (int row = 0; row < diagonal.length; row++) {
      double norm = level.summary().norm(row);
      least = norm < least && norm > 0 ? norm : least;
      greatest = norm > greatest ? norm : greatest;
      positive |= diagonal[row] > 0;
      negative |= diagonal[row] < 0;
    }
    double[] highest = {-least, greatest, positive ? 1 : 0, negative ? 1 : 0};
    level.comm().allReduce(highest, highest.length, Reduction.MAX);
    return new RowRange(-highest[0], highest[1], highest[2] > 0 && highest[3] > 0);
  }
}
