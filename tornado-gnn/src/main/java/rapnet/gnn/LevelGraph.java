package rapnet.gnn;

import rapnet.dist.DistributedMatrix;

/**
 * One level as the general network sees it. A node is a local column: an owned row, or a ghost.
 *
 * @param mirror for each entry (i, j), the value at (j, i)
 * @param overNorm for each node, its diagonal's sign over its row's l1 norm; zero without a
 *     diagonal
 * @param overPeak likewise, over a number that no off-diagonal magnitude of the row exceeds
 * @param aggregate for each node, the global number of its aggregate, or -1
 * @param above the number of finer levels
 * @param below the number of coarser levels
 */
public record LevelGraph(
    DistributedMatrix matrix,
    double[] mirror,
    double[] overNorm,
    double[] overPeak,
    long[] aggregate,
    Groups groups,
    int above,
    int below) {

  /**
   * The aggregates of a rank's rows.
   *
   * @param ofRow each owned row's place in the other arrays, or -1
   * @param size in rows
   * @param fineDiagonal the sum of those rows' diagonal magnitudes
   * @param coarseDiagonal the aggregate's own, on the next level
   */
  public record Groups(
      int[] ofRow, double[] size, double[] fineDiagonal, double[] coarseDiagonal) {}

  public int rows() {
    return matrix.local().rows();
  }
}
