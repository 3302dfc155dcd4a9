package rapnet.dist;

import java.util.function.Supplier;
import rapnet.comm.Together;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Products of distributed matrices. Entries that cancel stay in the pattern, so that it does not
 * depend on rounding.
 */
public final class SparseProduct {
  private SparseProduct() {}

  /** Collective. */
  public static DistributedMatrix of(
      Workers workers, DistributedMatrix left, DistributedMatrix right) {
    FetchedRows fetched = FetchedRows.of(right, left.halo());
    CsrMatrix first = left.local();
    CsrMatrix second = fetched.local();
    CsrBuilder.RowSource rows =
        (row, sum) -> {
          for (int entry = first.rowStart()[row]; entry < first.rowStart()[row + 1]; entry++) {
            int middle = first.column()[entry];
            double factor = first.value()[entry];
            for (int at = second.rowStart()[middle]; at < second.rowStart()[middle + 1]; at++) {
              sum.add(second.column()[at], factor * second.value()[at]);
            }
          }
        };
    return assemble(workers, left.rows(), fetched.columns(), () -> rows);
  }

  /**
   * Collective. A faster {@link #of} where the columns of {@code right} come in blocks of one
   * width, such as the unknowns of a node. Each of its rows must store whole blocks, each in order,
   * so that a block's place is looked up once. The product's rows do so too.
   */
  public static DistributedMatrix blocked(
      Workers workers, DistributedMatrix left, DistributedMatrix right, int width) {
    FetchedRows fetched = FetchedRows.of(right, left.halo());
    return assemble(
        workers,
        left.rows(),
        fetched.columns(),
        () -> blockRows(left.local(), fetched.local(), width));
  }

  /** Collective. As {@link #blocked}, with {@code left} transposed. The two have the same rows. */
  public static DistributedMatrix blockedTransposed(
      Workers workers, DistributedMatrix left, DistributedMatrix right, int width) {
    CsrMatrix first = left.local().transpose();
    CsrMatrix second = right.local();
    CsrMatrix partial =
        Together.get(
            left.comm(),
            () ->
                CsrBuilder.build(
                    workers, first.rows(), second.columns(), blockRows(first, second, width)));
    return Assembly.fromPartialRows(workers, left.halo().index(), right.halo().index(), partial);
  }

  /**
   * Collective. The fused product {@code Q' A P}, for P and Q with short rows. Each rank multiplies
   * its own rows of A, so only rows of P travel, and no partial product is stored.
   *
   * @param transposed the transpose of this rank's rows of Q
   * @param coarse numbers its rows
   */
  public static DistributedMatrix galerkin(
      Workers workers,
      CsrMatrix transposed,
      LocalIndex coarse,
      DistributedMatrix a,
      DistributedMatrix p) {
    FetchedRows right = FetchedRows.of(p, a.halo());
    Supplier<CsrBuilder.RowSource> rows =
        () -> {
          Accumulator halfway = new Accumulator(a.local().columns());
          Accumulator formed = new Accumulator(right.columns().size());
          return (row, sum) -> {
            halfway.addProduct(transposed, row, a.local());
            formed.addProduct(halfway, right.local());
            formed.moveTo(sum);
          };
        };
    CsrMatrix partial =
        Together.get(
            a.comm(),
            () -> CsrBuilder.build(workers, transposed.rows(), right.columns().size(), rows));
    return Assembly.fromPartialRows(workers, coarse, right.columns(), partial);
  }

  private static CsrBuilder.RowSource blockRows(CsrMatrix first, CsrMatrix second, int width) {
    return (row, sum) -> {
      for (int entry = first.rowStart()[row]; entry < first.rowStart()[row + 1]; entry++) {
        sum.addBlocks(first.value()[entry], second, first.column()[entry], width);
      }
    };
  }

  /** Collective. Builds the owned rows; the halo keeps only the columns that they use. */
  static DistributedMatrix assemble(
      Workers workers, RowLayout rows, LocalIndex columns, Supplier<CsrBuilder.RowSource> source) {
    CsrMatrix local =
        Together.get(
            rows.comm(), () -> CsrBuilder.build(workers, rows.owned(), columns.size(), source));
    return Assembly.fromPartialRows(workers, LocalIndex.covering(rows), columns, local);
  }
}
