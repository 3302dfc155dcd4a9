package rapnet.precond.amg;

import java.util.function.IntToDoubleFunction;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.dist.Triplets;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Maps each fine entry to the coarse entry that plain aggregation sums it into.
 *
 * @param fine only its pattern is used, and the same holds for {@code coarse}
 * @param aggregate the global index of the aggregate of each local node of {@code fine}, or -1
 */
record CoarseTerms(
    DistributedMatrix fine, long[] aggregate, Transfer transfer, DistributedMatrix coarse) {
  /** Visits the entries whose row and aggregate both lie on this rank, by coarse row. */
  void forEachOwned(Workers workers, ReweightedSum.Term term) {
    CsrMatrix pattern = fine.local();
    CsrMatrix members = transfer.restriction().local();
    int[] coarseColumn = coarse.halo().index().local(aggregate);
    ColumnPositions.forEachRow(
        workers,
        coarse.local(),
        (coarseRow, positions) -> {
          for (int at = members.rowStart()[coarseRow];
              at < members.rowStart()[coarseRow + 1];
              at++) {
            int row = members.column()[at];
            if (row < pattern.rows()) {
              for (int entry = pattern.rowStart()[row];
                  entry < pattern.rowStart()[row + 1];
                  entry++) {
                int position = positions.of(coarseColumn[pattern.column()[entry]]);
                if (position >= 0) {
                  term.add(entry, position);
                }
              }
            }
          }
        });
  }

  /** Collective. Adds the terms from rows on other ranks that belong to this rank's aggregates. */
  void addRemote(Workers workers, IntToDoubleFunction term, double[] sums) {
    if (coarse.comm().size() == 1) {
      return;
    }
    CsrMatrix pattern = fine.local();
    RowLayout aggregates = coarse.rows();
    Triplets terms = new Triplets();
    for (int row = 0; row < pattern.rows(); row++) {
      if (aggregate[row] >= 0 && !aggregates.owns(aggregate[row])) {
        for (int entry = pattern.rowStart()[row]; entry < pattern.rowStart()[row + 1]; entry++) {
          if (aggregate[pattern.column()[entry]] >= 0) {
            terms.add(
                aggregate[row], aggregate[pattern.column()[entry]], term.applyAsDouble(entry));
          }
        }
      }
    }
    DistributedMatrix received = Assembly.fromTriplets(workers, aggregates, aggregates, terms);
    int[] column = received.halo().index().numbersIn(coarse.halo().index());
    CsrMatrix arrived = received.local();
    ColumnPositions.forEachRow(
        workers,
        coarse.local(),
        row -> arrived.rowLength(row) > 0,
        (row, positions) -> positions.addRow(arrived, row, column, sums));
  }
}
