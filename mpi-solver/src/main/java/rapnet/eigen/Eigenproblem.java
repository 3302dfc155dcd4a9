package rapnet.eigen;

import java.util.Arrays;
import rapnet.amg.Level;
import rapnet.amg.RowSummary;
import rapnet.amg.StoredZeros;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.solve.InputChecks;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The matrix whose eigenpairs are wanted, in the user's row order: {@code M^-1/2 A M^-1/2}, where
 * the diagonal of masses M is one, or that of A for the normalised problem.
 *
 * @param given A
 * @param matrix the product above
 * @param rowNorm the product's 1-norms
 * @param lowerBound Gershgorin's, on the eigenvalues; zero if it is so to rounding
 */
record Eigenproblem(
    Level given,
    boolean normalised,
    double[] mass,
    DistributedMatrix matrix,
    double[] rowNorm,
    double lowerBound,
    ZeroModes zeroModes) {
  private static final double ROUNDING = 1e-12;

  /** Collective. */
  static Eigenproblem of(Workers workers, DistributedMatrix matrix, boolean normalised) {
    InputChecks.requireSquare(matrix);
    Level level = symmetric(workers, matrix);
    RowSummary summary = level.summary();
    double[] mass = new double[matrix.rows().owned()];
    double bound = Double.POSITIVE_INFINITY;
    for (int row = 0; row < mass.length; row++) {
      double diagonal = summary.diagonal()[row];
      mass[row] = normalised && summary.norm(row) > 0 ? diagonal : 1;
      double margin = diagonal - summary.coupling()[row];
      bound = Math.min(bound, Math.abs(margin) <= ROUNDING * diagonal ? 0 : margin / mass[row]);
    }
    Together.run(matrix.comm(), () -> requirePositive(mass, level));
    DistributedMatrix scaled = normalised ? divided(level.matrix(), mass) : level.matrix();
    double[] rowNorm = new double[mass.length];
    Arrays.setAll(rowNorm, (normalised ? RowSummary.of(workers, scaled.local()) : summary)::norm);
    return new Eigenproblem(
        level,
        normalised,
        mass,
        scaled,
        rowNorm,
        matrix.comm().reduce(bound, Reduction.MIN),
        ZeroModes.of(workers, level, mass));
  }

  /** Collective. Each entry over the roots of its row's and its column's masses. */
  static DistributedMatrix divided(DistributedMatrix matrix, double[] mass) {
    double[] root = matrix.halo().extend(Arrays.stream(mass).map(Math::sqrt).toArray());
    CsrMatrix local = matrix.local();
    double[] value = new double[local.entries()];
    for (int row = 0; row < mass.length; row++) {
      for (int at = local.rowStart()[row]; at < local.rowStart()[row + 1]; at++) {
        value[at] = local.value()[at] / (root[row] * root[local.column()[at]]);
      }
    }
    return matrix.withValues(value);
  }

  RowLayout rows() {
    return matrix.rows();
  }

  /** Collective. Of the rows that are not empty. */
  double leastRowNorm() {
    double own = Arrays.stream(rowNorm).filter(norm -> norm > 0).min().orElse(Double.MAX_VALUE);
    return matrix.comm().reduce(own, Reduction.MIN);
  }

  /** {@code A - shift M}, with every diagonal entry stored. */
  DistributedMatrix shifted(Workers workers, double shift) {
    CsrMatrix local = given.matrix().local();
    return rebuilt(
        workers,
        given.matrix(),
        (row, sum) -> {
          sum.addRow(local, row);
          sum.add(row, -shift * mass[row]);
        });
  }

  private static Level symmetric(Workers workers, DistributedMatrix matrix) {
    long[] labels = matrix.rows().ownedIndices();
    Level level = Level.finest(workers, matrix, labels);
    RowSummary summary = level.summary();
    Together.run(matrix.comm(), () -> requireFinite(summary, labels));
    level = StoredZeros.symmetricWithout(workers, level).orElse(level);
    if (!level.symmetric()) {
      throw new BadInputException(
          "the matrix is not symmetric; eigenpairs need a symmetric matrix or an undirected graph");
    }
    return level;
  }

  private static DistributedMatrix rebuilt(
      Workers workers, DistributedMatrix like, CsrBuilder.RowSource rows) {
    CsrMatrix local = CsrBuilder.build(workers, like.local().rows(), like.local().columns(), rows);
    return new DistributedMatrix(like.rows(), like.halo(), local);
  }

  private static void requireFinite(RowSummary summary, long[] labels) {
    for (int row = 0; row < labels.length; row++) {
      if (!Double.isFinite(summary.norm(row))) {
        throw new BadInputException(
            "row " + (labels[row] + 1) + " of the matrix holds NaN or infinity, or overflows");
      }
    }
  }

  private static void requirePositive(double[] mass, Level level) {
    for (int row = 0; row < mass.length; row++) {
      if (mass[row] <= 0) {
        throw new BadInputException(
            "row %d has the diagonal %s, but normalising needs a positive one, as in a Laplacian"
                .formatted(level.labels()[row] + 1, mass[row]));
      }
    }
  }
}
