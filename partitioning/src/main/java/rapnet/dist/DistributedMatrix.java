package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A matrix of any shape whose rows are spread over ranks.
 *
 * @param halo the layout of the columns, and the remote ones that this rank's rows touch
 * @param local this rank's rows, with columns numbered by the halo's index
 */
public record DistributedMatrix(RowLayout rows, Halo halo, CsrMatrix local) {
  private static final int BLOCK_ROWS = 2048;

  /** Chooses entries by their local row and column. Called from several threads. */
  @FunctionalInterface
  public interface EntryTest {
    boolean holds(int row, int column, double value);
  }

  public Communicator comm() {
    return rows.comm();
  }

  public RowLayout columns() {
    return halo.index().layout();
  }

  /** Collective. The number of stored entries on all ranks. */
  public long countEntries() {
    return comm().reduce((long) local.entries(), Reduction.SUM);
  }

  /** The same pattern and halo with other values. */
  public DistributedMatrix withValues(double[] values) {
    return new DistributedMatrix(rows, halo, local.withValues(values));
  }

  /** {@code diag(left)} times this. */
  public DistributedMatrix scaled(Workers workers, double[] left) {
    double[] ones = new double[local.columns()];
    Arrays.fill(ones, 1);
    return scaledLocally(workers, left, ones);
  }

  /** Collective. {@code diag(left)} times this times {@code diag(right)}, both by owned index. */
  public DistributedMatrix scaled(Workers workers, double[] left, double[] right) {
    return scaledLocally(workers, left, halo.extend(right));
  }

  /** The entries that pass the test, on the same halo. */
  public DistributedMatrix filtered(Workers workers, EntryTest test) {
    CsrBuilder.RowSource kept =
        (row, sum) -> {
          for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
            if (test.holds(row, local.column()[entry], local.value()[entry])) {
              sum.add(local.column()[entry], local.value()[entry]);
            }
          }
        };
    return new DistributedMatrix(
        rows, halo, CsrBuilder.build(workers, local.rows(), local.columns(), kept));
  }

  /** Collective. A plain product for use at set-up; iterations use a back end. */
  public double[] multiply(double[] x) {
    return local.multiply(halo.extend(x));
  }

  /** Collective. */
  public DistributedMatrix transpose(Workers workers) {
    return Assembly.fromPartialRows(
        workers, halo.index(), LocalIndex.covering(rows), local.transpose(workers));
  }

  private DistributedMatrix scaledLocally(Workers workers, double[] left, double[] right) {
    double[] values = new double[local.entries()];
    workers.forEachBlock(
        local.rows(),
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
              values[entry] = left[row] * right[local.column()[entry]] * local.value()[entry];
            }
          }
        });
    return withValues(values);
  }
}
