package rapnet.precond.amg;

import rapnet.comm.Reduction;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The last pass of aggregation. Each unaggregated row joins the neighbouring aggregate with the
 * most strong connections to it for its size; a tie goes to the lowest label. Memberships and sizes
 * are frozen before the pass, so the order of the rows does not matter.
 */
final class UnaggregatedRows {
  private final CsrMatrix pattern;
  private final byte[] strength;
  private final LocalIndex index;
  private final int[] aggregateOf;
  private final long[] size;
  private final long[] label;

  private UnaggregatedRows(StrengthGraph graph, Aggregates cores) {
    pattern = graph.pattern().local();
    strength = graph.strength();
    long[] ofNode = graph.pattern().halo().extend(cores.ofRow());
    index = LocalIndex.covering(cores.layout(), ofNode);
    aggregateOf = index.local(ofNode);
    long[] members = new long[index.size()];
    for (int row = 0; row < pattern.rows(); row++) {
      if (aggregateOf[row] >= 0) {
        members[aggregateOf[row]]++;
      }
    }
    Halo halo = Halo.of(index);
    size = halo.extend(halo.combine(members, Reduction.SUM));
    label = halo.extend(cores.labels());
  }

  /** Collective. Completes the rows of {@code cores} in place. */
  static Aggregates attach(Workers workers, StrengthGraph graph, Aggregates cores) {
    UnaggregatedRows pass = new UnaggregatedRows(graph, cores);
    long[] ofRow = cores.ofRow();
    int[][] tallies = new int[workers.threads()][pass.index.size()];
    workers.forEachBlock(
        ofRow.length,
        1024,
        (from, to, worker) -> {
          for (int row = from; row < to; row++) {
            if (ofRow[row] < 0 && graph.degree()[row] > 0) {
              ofRow[row] = pass.index.global(pass.choose(row, tallies[worker]));
            }
          }
        });
    return cores;
  }

  /** Some neighbour is always aggregated, or the row would have become a root itself. */
  private int choose(int row, int[] tally) {
    int begin = pattern.rowStart()[row];
    int end = pattern.rowStart()[row + 1];
    for (int entry = begin; entry < end; entry++) {
      int aggregate = aggregateOf[pattern.column()[entry]];
      if (aggregate >= 0) {
        tally[aggregate] += strength[entry];
      }
    }
    int best = -1;
    long bestTally = 0;
    for (int entry = begin; entry < end; entry++) {
      int aggregate = aggregateOf[pattern.column()[entry]];
      if (aggregate >= 0 && tally[aggregate] > 0) {
        long lead = best < 0 ? 1 : tally[aggregate] * size[best] - bestTally * size[aggregate];
        if (lead > 0 || (lead == 0 && label[aggregate] < label[best])) {
          best = aggregate;
          bestTally = tally[aggregate];
        }
        tally[aggregate] = 0;
      }
    }
    return best;
  }
}
