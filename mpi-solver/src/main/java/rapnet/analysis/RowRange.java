package rapnet.analysis;

import rapnet.comm.Reduction;

/**
 * The sizes and signs of a matrix's rows on all ranks, from one pass.
 *
 * @param leastNorm the least l1 norm of a row that is not empty
 * @param bothSigns whether the diagonal has entries of both signs, which makes a matrix indefinite
 * @param scale the signed power of two that brings most of the diagonal near one
 */
public record RowRange(double leastNorm, double greatestNorm, boolean bothSigns, double scale) {
  /** Collective. The scale sums integer exponents, so it does not depend on the partition. */
  public static RowRange of(Level level) {
    double[] diagonal = level.summary().diagonal();
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    long exponents = 0;
    long nonzero = 0;
    long negative = 0;
    for (int row = 0; row < diagonal.length; row++) {
      double norm = level.summary().norm(row);
      least = norm < least && norm > 0 ? norm : least;
      greatest = norm > greatest ? norm : greatest;
      if (diagonal[row] != 0) {
        exponents += Math.getExponent(diagonal[row]);
        nonzero++;
        negative += diagonal[row] < 0 ? 1 : 0;
      }
    }
    double[] highest = {-least, greatest};
    level.comm().allReduce(highest, highest.length, Reduction.MAX);
    long[] totals = {exponents, nonzero, negative};
    level.comm().allReduce(totals, totals.length, Reduction.SUM);
    int exponent = (int) Math.floorDiv(totals[0], Math.max(1, totals[1]));
    return new RowRange(
        -highest[0],
        highest[1],
        totals[2] > 0 && totals[2] < totals[1],
        Math.scalb(2 * totals[2] > totals[1] ? -1.0 : 1.0, -exponent));
  }
}
