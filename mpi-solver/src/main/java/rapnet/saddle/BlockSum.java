package rapnet.saddle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.sparse.RowSum;
import rapnet.threads.Workers;

/** Adds up blocks, each moved to its place in a larger or reordered matrix. */
final class BlockSum {
  private final RowLayout rows;
  private final RowLayout columns;
  private final List<Term> terms = new ArrayList<>();

  BlockSum(RowLayout rows, RowLayout columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Collective. */
  static DistributedMatrix identity(RowLayout layout) {
    int size = layout.owned();
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return new DistributedMatrix(
        layout,
        Halo.of(LocalIndex.covering(layout)),
        new CsrMatrix(size, Permutations.identity(size + 1), Permutations.identity(size), ones));
  }

  /** Collective. One block in its place. */
  static DistributedMatrix placed(
      Workers workers, DistributedMatrix block, Placement rows, Placement columns) {
    return new BlockSum(rows.layout(), columns.layout()).add(1, block, rows, columns).sum(workers);
  }

  /** Collective. */
  BlockSum add(double factor, DistributedMatrix block, Placement atRows, Placement atColumns) {
    long[] column = block.halo().extend(atColumns.globalPositions());
    terms.add(new Term(factor, block.local(), atRows.inverse(), column));
    return this;
  }

  /** Collective. */
  DistributedMatrix sum(Workers workers) {
    LocalIndex index =
        LocalIndex.covering(columns, terms.stream().map(Term::column).toArray(long[][]::new));
    CsrBuilder.RowSource source = (row, sum) -> terms.forEach(term -> term.add(row, index, sum));
    CsrMatrix local =
        Together.get(
            rows.comm(), () -> CsrBuilder.build(workers, rows.owned(), index.size(), source));
    return new DistributedMatrix(rows, Halo.of(index), local);
  }

  /** {@code column} holds the new global index of each of the block's local columns. */
  private record Term(double factor, CsrMatrix block, int[] rowAt, long[] column) {
    void add(int at, LocalIndex index, RowSum sum) {
      int row = rowAt[at];
      if (row >= 0) {
        for (int entry = block.rowStart()[row]; entry < block.rowStart()[row + 1]; entry++) {
          sum.add(index.local(column[block.column()[entry]]), factor * block.value()[entry]);
        }
      }
    }
  }
}
