package rapnet.analysis;

import java.util.Arrays;
import java.util.Optional;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A matrix A that is symmetric but for its Dirichlet rows and a scaling of its rows, written as
 * {@code T A = S}. Whatever preconditions the symmetric S does as well for A, after T.
 *
 * @param level S
 * @param transform T, which scales the rows and moves the Dirichlet values to the right-hand side
 */
public record SymmetricForm(Level level, DistributedMatrix transform) {
  /** Collective. Empty if there is none. */
  static Optional<SymmetricForm> of(Workers workers, Level given) {
    DistributedMatrix matrix = given.matrix();
    double[] coupling = matrix.halo().extend(given.summary().coupling());
    DistributedMatrix.EntryTest stays =
        (row, column, value) -> column == row || (value != 0 && coupling[column] != 0);
    return RowScaling.symmetrising(given, stays)
        .flatMap(
            factor -> {
              DistributedMatrix form = matrix.filtered(workers, stays).scaled(workers, factor);
              return Optional.of(Level.finest(workers, form, given.labels()))
                  .filter(Level::symmetric)
                  .map(level -> new SymmetricForm(level, transform(workers, given, stays, factor)));
            });
  }

  /** Collective. Whether the other stores the same entries in the same order. */
  public boolean hasPatternOf(Level other) {
    CsrMatrix own = level.matrix().local();
    CsrMatrix theirs = other.matrix().local();
    return !level
        .comm()
        .any(
            !Arrays.equals(own.rowStart(), theirs.rowStart())
                || !Arrays.equals(own.column(), theirs.column()));
  }

  private static DistributedMatrix transform(
      Workers workers, Level given, DistributedMatrix.EntryTest stays, double[] factor) {
    DistributedMatrix matrix = given.matrix();
    CsrMatrix local = matrix.local();
    double[] diagonal = matrix.halo().extend(given.summary().diagonal());
    CsrBuilder.RowSource rows =
        (row, sum) -> {
          sum.add(row, factor[row]);
          for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
            int column = local.column()[entry];
            double value = local.value()[entry];
            if (!stays.holds(row, column, value) && value != 0 && diagonal[column] != 0) {
              sum.add(column, -factor[row] * value / diagonal[column]);
            }
          }
        };
    return new DistributedMatrix(
        matrix.rows(),
        matrix.halo(),
        CsrBuilder.build(workers, local.rows(), local.columns(), rows));
  }
}
