package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.List;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.Units;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A hierarchy as the input graphs of the paper's network, one for each pair of adjacent levels.
 *
 * @param scales what each level's entries are divided by, so that {@code c A} and {@code -A} look
 *     like {@code A}
 */
public record NetworkInput(
    Hierarchy plain, Units units, double[] scales, List<CompositeGraph> graphs) {
  /** Collective. */
  public static NetworkInput of(Workers workers, Hierarchy plain, Units units) {
    List<Level> levels = plain.levels();
    double[] scales = scales(plain, units);
    List<CompositeGraph> graphs = new ArrayList<>();
    for (int pair = 0; pair < plain.transfers().size(); pair++) {
      Transfer transfer = plain.transfers().get(pair);
      List<DistributedMatrix> blocks =
          List.of(
              levels.get(pair).matrix(),
              transfer.prolongation(),
              transfer.restriction(),
              levels.get(pair + 1).matrix());
      graphs.add(CompositeGraph.of(workers, blocks, units, scales[pair], scales[pair + 1]));
    }
    return new NetworkInput(plain, units, scales, List.copyOf(graphs));
  }

  /** Collective. */
  static double[] scales(Hierarchy plain, Units units) {
    double[] scales = new double[plain.levels().size()];
    for (int depth = 0; depth < scales.length; depth++) {
      scales[depth] =
          depth == 0 || units == Units.RELATIVE ? scaleOf(plain.levels().get(depth)) : scales[0];
    }
    return scales;
  }

  /** How the outputs on a pair's coarse edges change its coarse level. */
  public CoarseUpdate coarseUpdate(int pair) {
    return new CoarseUpdate(plain.levels().get(pair + 1), units, scales[pair + 1]);
  }

  /**
   * The mean magnitude of the off-diagonal entries, with the sign of the trace. It is one for a
   * Laplacian with unit weights.
   */
  private static double scaleOf(Level level) {
    RowSummary summary = level.summary();
    CsrMatrix local = level.matrix().local();
    double[] totals = new double[3];
    for (int row = 0; row < local.rows(); row++) {
      // Entries that are zero, or nearly so by cancellation, must not count as neighbours.
      double negligible = 1e-10 * summary.norm(row);
      int present = 0;
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        present +=
            local.column()[entry] != row && Math.abs(local.value()[entry]) > negligible ? 1 : 0;
      }
      if (present > 0 && !summary.isDecoupled(row)) {
        totals[0] += summary.coupling()[row];
        totals[1] += present;
        totals[2] += summary.diagonal()[row];
      }
    }
    level.comm().allReduce(totals, totals.length, Reduction.SUM);
    return totals[1] == 0
        ? Double.POSITIVE_INFINITY
        : Math.copySign(totals[0] / totals[1], totals[2]);
  }
}
