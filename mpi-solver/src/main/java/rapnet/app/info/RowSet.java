package rapnet.app.info;

import java.util.function.IntPredicate;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;

/**
 * The rows that have some property, on all ranks.
 *
 * @param first the lowest of their names, if there are any
 */
public record RowSet(long count, long first) {
  /** Collective. {@code names} has a number for each owned row. */
  static RowSet of(Communicator comm, long[] names, IntPredicate holds) {
    long count = 0;
    long first = Long.MAX_VALUE;
    for (int row = 0; row < names.length; row++) {
      if (holds.test(row)) {
        count++;
        first = Math.min(first, names[row]);
      }
    }
    return new RowSet(comm.reduce(count, Reduction.SUM), comm.reduce(first, Reduction.MIN));
  }

  public boolean any() {
    return count > 0;
  }
}
