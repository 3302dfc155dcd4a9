package rapnet.precond.amg;

import java.util.Arrays;
import java.util.Optional;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * The matrix that a standard level's aggregates, transfers and smoother are made for. It is the
 * level itself if that is symmetric and scalar. Otherwise it has no couplings between different
 * fields, and is balanced. Whatever takes workers is collective.
 *
 * @param fields the unknowns of a node; a row's field is its label modulo their number
 * @param skew for each owned row, from zero if its couplings are mutual to one if they run one way
 */
public record Guide(Level level, int fields, Optional<Balance> balance, double[] skew) {
  private static final double[] NO_SKEW = {};

  /**
   * A guide, and what only coarsening needs.
   *
   * @param transposed gives the restriction, as the guide gives the prolongator
   * @param symmetricPart gives the aggregates
   */
  record Sides(Guide guide, Level transposed, Level symmetricPart) {}

  /** For a level that is smoothed as it is. */
  public static Guide itself(Level level) {
    return new Guide(level, 1, Optional.empty(), NO_SKEW);
  }

  static Sides of(Workers workers, Level fine, int fields, boolean finest) {
    DistributedMatrix matrix = withinFields(workers, fine, fields);
    if (fine.symmetric()) {
      Level level = fields == 1 ? fine : like(workers, fine, matrix);
      return new Sides(new Guide(fine, fields, Optional.empty(), NO_SKEW), level, level);
    }
    DistributedMatrix transposed = matrix.transpose(workers);
    Balance balance = Balance.of(workers, matrix, transposed, fine.summary().diagonal(), finest);
    Level rows = like(workers, fine, balance.applyTo(workers, matrix));
    Level columns = like(workers, fine, balance.transposed().applyTo(workers, transposed));
    Level both = like(workers, fine, Assembly.sum(workers, rows.matrix(), columns.matrix()));
    double[] skew = new double[fine.labels().length];
    for (int row = 0; row < skew.length; row++) {
      double oneWay = Math.max(rows.summary().strongest()[row], columns.summary().strongest()[row]);
      double twoWays = both.summary().strongest()[row];
      skew[row] = oneWay < twoWays ? Math.max(0, 2 * oneWay / twoWays - 1) : 1;
      // A Dirichlet row stays off the coarse grids, whatever its column holds. So does a coarse
      // row that mostly leaks, which balancing would only make smaller from level to level.
      if (rows.summary().isDecoupled(row) || (!finest && fine.summary().isDecoupled(row))) {
        both.summary().coupling()[row] = 0;
      }
    }
    return new Sides(new Guide(rows, fields, Optional.of(balance), skew), columns, both);
  }

  /** A nonsymmetric level that was not balanced counts as wholly one-way. */
  double skew(int row) {
    return level.symmetric() ? 0 : balance.isEmpty() ? 1 : skew[row];
  }

  /** For new values of the level, with the same balance. */
  Guide refreshed(Workers workers, Level fine) {
    return balance
        .map(kept -> kept.applyTo(workers, withinFields(workers, fine, fields)))
        .map(matrix -> new Guide(like(workers, fine, matrix), fields, balance, skew))
        .orElseGet(() -> new Guide(fine, fields, balance, skew));
  }

  /** Turns Jacobi weights for the guide into those for the level, in place. */
  double[] forLevel(double[] weights) {
    balance.ifPresent(
        by -> Arrays.setAll(weights, row -> by.right()[row] * weights[row] * by.left()[row]));
    return weights;
  }

  /** Turns an approximate inverse of the guide into one of the level. */
  DistributedMatrix forLevel(Workers workers, DistributedMatrix inverse) {
    return balance.map(by -> by.transposed().applyTo(workers, inverse)).orElse(inverse);
  }

  private static Level like(Workers workers, Level level, DistributedMatrix matrix) {
    return new Level(
        matrix,
        RowSummary.of(workers, matrix.local()),
        level.labels(),
        level.mass(),
        level.symmetric());
  }

  private static DistributedMatrix withinFields(Workers workers, Level level, int fields) {
    if (fields == 1) {
      return level.matrix();
    }
    long[] field =
        Arrays.stream(level.matrix().halo().extend(level.labels()))
            .map(at -> at % fields)
            .toArray();
    return level.matrix().filtered(workers, (row, column, _) -> field[row] == field[column]);
  }
}
