package rapnet.gnn;

import rapnet.dist.DistributedMatrix;

/**
 * One level as the general network sees it. A node is a local column: an owned row, or a ghost.
 *
 * @param transposed for each entry (i, j), the value at (j, i)
 * @param inverseNorm for each node, the sign of its diagonal divided by its row's l1 norm, or zero
 *     if it has no diagonal
 * @param inversePeak the same sign, divided by a bound on the row's off-diagonal magnitudes
 * @param aggregate for each node, the global number of its aggregate, or -1
 */
public record LevelGraph(
    DistributedMatrix matrix,
    double[] transposed,
    double[] inverseNorm,
    double[] inversePeak,
    long[] aggregate,
    Aggregates aggregates,
    int finerLevels,
    int coarserLevels) {

  /**
   * The aggregates of a rank's rows.
   *
   * @param ofRow each owned row's aggregate, as an index into the other arrays, or -1
   * @param size the number of rows in each aggregate
   * @param fineDiagonal the sum of the magnitudes of those rows' diagonal entries
   * @param coarseDiagonal the magnitude of the aggregate's diagonal entry on the next level
   */
  public record Aggregates(
      int[] ofRow, double[] size, double[] fineDiagonal, double[] coarseDiagonal) {}

  public int rows() {
    return matrix.local().rows();
  }
}
