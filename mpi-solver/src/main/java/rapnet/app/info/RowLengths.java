package rapnet.app.info;

import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;

/**
 * The spread of stored entries over the rows.
 *
 * @param longest the name of the first row that has the most
 */
public record RowLengths(long least, long median, double mean, long most, long longest) {
  /** Collective. */
  static RowLengths of(DistributedMatrix matrix, long[] names) {
    long rows = matrix.rows().total();
    if (rows == 0) {
      return new RowLengths(0, 0, 0, 0, 0);
    }
    Communicator comm = matrix.comm();
    CsrMatrix local = matrix.local();
    IntSummaryStatistics mine =
        IntStream.range(0, local.rows()).map(local::rowLength).summaryStatistics();
    long least = comm.reduce((long) mine.getMin(), Reduction.MIN);
    long most = comm.reduce((long) mine.getMax(), Reduction.MAX);
    long low = least;
    long high = most;
    while (low < high) {
      long middle = (low + high) / 2;
      if (2 * RowSet.of(comm, names, row -> local.rowLength(row) <= middle).count() >= rows) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return new RowLengths(
        least,
        low,
        (double) matrix.countEntries() / rows,
        most,
        RowSet.of(comm, names, row -> local.rowLength(row) == most).first());
  }
}
