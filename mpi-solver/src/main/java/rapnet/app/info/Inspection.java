package rapnet.app.info;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The facts about a matrix of any shape and content, the same on every rank.
 *
 * @param rowNoun "row", or "vertex" where rows go by the file's own numbers
 * @param nonFinite the rows that hold NaN or infinity
 * @param empty the rows without a nonzero entry
 * @param square the facts about a square matrix; empty for any other, and for one without rows
 */
public record Inspection(
    long rows,
    long columns,
    String rowNoun,
    long storedZeros,
    long negativeEntries,
    Magnitudes magnitudes,
    RowSet nonFinite,
    RowSet empty,
    RowLengths lengths,
    Optional<Square> square) {

  /** Collective. Rows are named by {@code vertices}, or else numbered from one. */
  public static Inspection of(
      Workers workers, DistributedMatrix matrix, Optional<long[]> vertices) {
    Communicator comm = matrix.comm();
    CsrMatrix local = matrix.local();
    long[] names =
        vertices.orElseGet(
            () -> Arrays.stream(matrix.rows().ownedIndices()).map(row -> row + 1).toArray());
    long rows = matrix.rows().total();
    long columns = matrix.columns().total();
    RowSet nonFinite =
        RowSet.of(comm, names, row -> has(local, row, value -> !Double.isFinite(value)));
    return new Inspection(
        rows,
        columns,
        vertices.isPresent() ? "vertex" : "row",
        count(matrix, value -> value == 0),
        count(matrix, value -> value < 0),
        Magnitudes.of(comm, local.value()),
        nonFinite,
        RowSet.of(comm, names, row -> !has(local, row, value -> value != 0)),
        RowLengths.of(matrix, names),
        rows == columns && rows > 0
            ? Optional.of(Square.of(workers, matrix, names, !nonFinite.any()))
            : Optional.empty());
  }

  /** Such as "3 rows (the first is row 7)". */
  public String describe(RowSet set) {
    return set.count() == 1
        ? rowNoun + " " + set.first()
        : String.format(
            Locale.ROOT, "%,d rows (the first is %s %d)", set.count(), rowNoun, set.first());
  }

  private static long count(DistributedMatrix matrix, DoublePredicate holds) {
    return matrix
        .comm()
        .reduce(Arrays.stream(matrix.local().value()).filter(holds).count(), Reduction.SUM);
  }

  private static boolean has(CsrMatrix matrix, int row, DoublePredicate holds) {
    for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
      if (holds.test(matrix.value()[entry])) {
        return true;
      }
    }
    return false;
  }
}
