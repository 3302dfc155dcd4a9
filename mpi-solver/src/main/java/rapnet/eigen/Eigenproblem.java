package rapnet.eigen;

import java.util.Arrays;
import rapnet.analysis.InputChecks;
import rapnet.analysis.Level;
import rapnet.analysis.MatrixAnalysis;
import rapnet.analysis.RowSummary;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The matrix whose eigenpairs are wanted, in the user's row order: {@code M^-1/2 A M^-1/2}, where
 * the diagonal of masses M is one, or that of A for the normalised problem.
 *
 * @param analysis the analysis of A
 * @param matrix the product above
 * @param rowNorm the 1-norms of the product's rows
 * @param lowerBound Gershgorin's lower bound on the eigenvalues; set to zero if within rounding
 */
record Eigenproblem(
    MatrixAnalysis analysis,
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
    MatrixAnalysis analysis = MatrixAnalysis.of(workers, matrix);
    Level level = analysis.level();
    InputChecks.requireFinite(level);
    if (!level.symmetric()) {
      throw new BadInputException(
          "the matrix is not symmetric; eigenpairs need a symmetric matrix or an undirected graph");
    }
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
        analysis,
        normalised,
        mass,
        scaled,
        rowNorm,
        matrix.comm().reduce(bound, Reduction.MIN),
        ZeroModes.of(analysis, mass));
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

  Level given() {
    return analysis.level();
  }

  RowLayout rows() {
    return matrix.rows();
  }

  /** Collective. The least 1-norm of a row that is not empty. */
  double leastRowNorm() {
    double own = Arrays.stream(rowNorm).filter(norm -> norm > 0).min().orElse(Double.MAX_VALUE);
    return matrix.comm().reduce(own, Reduction.MIN);
  }

  /** {@code A - shift M}, with every diagonal entry stored. */
  DistributedMatrix shifted(Workers workers, double shift) {
    DistributedMatrix given = given().matrix();
    CsrMatrix local = given.local();
    CsrBuilder.RowSource shiftedRow =
        (row, sum) -> {
          sum.addRow(local, row);
          sum.add(row, -shift * mass[row]);
        };
    return new DistributedMatrix(
        given.rows(),
        given.halo(),
        CsrBuilder.build(workers, local.rows(), local.columns(), shiftedRow));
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
