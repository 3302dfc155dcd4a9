package rapnet.dist;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The Galerkin product {@code R A P}, formed a row at a time as {@code (r A) P}. Neither {@code R
 * A} nor {@code A P} is stored, since one hub, a row of A with very many entries, makes both dense.
 * Only the hubs' own rows of {@code A P} are stored, because nearly every row of the product would
 * form them again.
 */
public final class TripleProduct {
  // A hub's row has at least 1/8 as many entries as P has columns, so A P grows it at most 8-fold.
  private static final int MOST_GROWTH = 8;

  private final DistributedMatrix left;
  private final CsrMatrix ordinaryRows;
  private final CsrMatrix right;
  private final CsrMatrix hubProducts;
  private final LocalIndex columns;

  /** Collective. Fetches all that this rank's rows need; {@code alsoCover} widens the columns. */
  public TripleProduct(
      Workers workers,
      DistributedMatrix left,
      DistributedMatrix middle,
      DistributedMatrix right,
      long[] alsoCover) {
    long hubLength = right.columns().total() / MOST_GROWTH;
    IntPredicate hub = row -> middle.local().rowLength(row) > hubLength;
    FetchedRows hubs =
        FetchedRows.of(SparseProduct.of(workers, only(workers, middle, hub), right), left.halo());
    FetchedRows ordinary = FetchedRows.of(only(workers, middle, hub.negate()), left.halo());
    FetchedRows last = FetchedRows.of(right, Halo.of(ordinary.columns()));
    this.left = left;
    columns =
        LocalIndex.covering(
            right.columns(), hubs.columns().ghosts(), last.columns().ghosts(), alsoCover);
    ordinaryRows = ordinary.local();
    hubProducts = hubs.numberedBy(hubs.rows(), columns);
    this.right = last.numberedBy(last.rows(), columns);
  }

  /** Numbers the columns of the rows that are formed. */
  public LocalIndex columns() {
    return columns;
  }

  /** Collective. The whole product, unless a rank's part has more than {@code mostEntries}. */
  public DistributedMatrix store(
      Workers workers, long mostEntries, Supplier<RuntimeException> refusal) {
    AtomicLong entries = new AtomicLong();
    return SparseProduct.assemble(
        workers,
        left.rows(),
        columns,
        () -> {
          RowFormer former = new RowFormer();
          return (row, sum) -> {
            Accumulator formed = former.form(row);
            if (entries.addAndGet(formed.size()) > mostEntries) {
              throw refusal.get();
            }
            formed.moveTo(sum);
          };
        });
  }

  /** Collective. The matrix with its other rows emptied. */
  private static DistributedMatrix only(
      Workers workers, DistributedMatrix matrix, IntPredicate kept) {
    CsrBuilder.RowSource rows =
        (row, sum) -> {
          if (kept.test(row)) {
            sum.addRow(matrix.local(), row);
          }
        };
    return SparseProduct.assemble(workers, matrix.rows(), matrix.halo().index(), () -> rows);
  }

  /** One thread's scratch for forming rows. */
  public final class RowFormer {
    private final Accumulator halfway = new Accumulator(right.rows());
    private final Accumulator formed = new Accumulator(columns.size());

    /** An owned row of the product, which the caller may change. The next call overwrites it. */
    public Accumulator form(int row) {
      formed.clear();
      formed.addProduct(left.local(), row, hubProducts);
      halfway.addProduct(left.local(), row, ordinaryRows);
      formed.addProduct(halfway, right);
      return formed;
    }
  }
}
