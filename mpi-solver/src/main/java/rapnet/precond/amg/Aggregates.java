package rapnet.precond.amg;

import java.util.Arrays;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.dist.Selection;
import rapnet.sparse.CsrMatrix;

/**
 * A partition of a level's rows into aggregates. Each aggregate is one row of the next level.
 *
 * @param ofRow the global index of each owned row's aggregate, or -1 for a decoupled row
 * @param labels for each owned aggregate, its root's label
 */
public record Aggregates(RowLayout layout, long[] ofRow, long[] labels) {
  /**
   * Collective. Merges neighbouring ranks, in powers of two, until each remaining rank owns {@code
   * rowsWorthARank} aggregates on average. The remaining ranks also hold the finer level.
   */
  Aggregates onFewerRanks(int rowsWorthARank) {
    int ranks = layout.comm().size();
    int group = 1;
    while (group < ranks && layout.total() < (long) rowsWorthARank * Math.ceilDiv(ranks, group)) {
      group *= 2;
    }
    if (group == 1) {
      return this;
    }
    RowLayout merged = layout.merged(group);
    return new Aggregates(merged, ofRow, Selection.of(layout, merged.ownedIndices()).from(labels));
  }

  /** Collective. The tentative prolongator, which copies an aggregate's value to its rows. */
  public DistributedMatrix prolongation(RowLayout fineRows) {
    LocalIndex index = LocalIndex.covering(layout, ofRow);
    int[] start = new int[ofRow.length + 1];
    int[] column = new int[ofRow.length];
    int entries = 0;
    for (int row = 0; row < ofRow.length; row++) {
      if (ofRow[row] >= 0) {
        column[entries++] = index.local(ofRow[row]);
      }
      start[row + 1] = entries;
    }
    double[] ones = new double[entries];
    Arrays.fill(ones, 1);
    int[] used = entries == column.length ? column : Arrays.copyOf(column, entries);
    return new DistributedMatrix(
        fineRows, Halo.of(index), new CsrMatrix(index.size(), start, used, ones));
  }
}
