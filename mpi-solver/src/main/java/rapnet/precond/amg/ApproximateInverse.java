package rapnet.precond.amg;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import rapnet.analysis.Level;
import rapnet.dist.Accumulator;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.FetchedRows;
import rapnet.dist.SparseProduct;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Smoothers whose sweep multiplies by a sparse M. Each row of M makes that row of {@code M A} as
 * near the identity's as its pattern allows, by least squares. No row waits for another, so the
 * ranks do not matter. Every method is collective.
 */
final class ApproximateInverse {
  // Of the row's l1 norm, so a pattern's rows are short. It lies on no common stencil.
  private static final double LEAST_SHARE = 0.029;
  // A hub's row would be read once for each of its neighbours.
  private static final int LONGEST_NEIGHBOUR_OVER_OWN = 16;
  // Lets a singular block have an inverse.
  private static final double RIDGE = 1e-14;
  // Times one over the spectral radius of M A.
  private static final double BLOCK_DAMPING = 1.5;
  private static final int BLOCK_ROWS = 256;

  private ApproximateInverse() {}

  /** On the larger entries of the matrix: SPAI-1 of Broeker and Grote (2002). */
  static Smoother sparse(Smoother.Site site) {
    Level level = site.guide().level();
    DistributedMatrix matrix = level.matrix();
    long[] owned = new long[level.labels().length];
    Arrays.setAll(owned, matrix.local()::rowLength);
    long[] length = matrix.halo().extend(owned);
    DistributedMatrix pattern =
        matrix.filtered(
            site.workers(),
            (row, column, value) ->
                column == row
                    || (Math.abs(value) > LEAST_SHARE * level.summary().norm(row)
                        && length[column] <= LONGEST_NEIGHBOUR_OVER_OWN * length[row]));
    DistributedMatrix inverse = fitted(site.workers(), level, matrix, pattern);
    if (level.symmetric()) {
      inverse = Assembly.sum(site.workers(), inverse, inverse.transpose(site.workers()));
    }
    return checked(
        site, site.guide().forLevel(site.workers(), inverse), level.symmetric() ? 0.5 : 1);
  }

  /** Block Jacobi: on the unknowns of each node, where M is the exact inverse. */
  static Smoother ofNodes(Smoother.Site site) {
    Level level = site.level();
    int size = site.hierarchy().nodeSize(site.depth());
    long[] labels = level.matrix().halo().extend(level.labels());
    DistributedMatrix blocks =
        level
            .matrix()
            .filtered(
                site.workers(), (row, column, _) -> labels[row] / size == labels[column] / size);
    // A sparse block's inverse has an entry wherever a path leads.
    DistributedMatrix pattern = blocks;
    for (int steps = 1; steps < size - 1; steps *= 2) {
      pattern = SparseProduct.of(site.workers(), pattern, pattern);
    }
    DistributedMatrix inverse = fitted(site.workers(), level, blocks, pattern);
    return checked(site, inverse, BLOCK_DAMPING / SpectralRadius.ofProduct(inverse, level));
  }

  private static Smoother checked(Smoother.Site site, DistributedMatrix inverse, double factor) {
    Jacobi smoother =
        Jacobi.repeating(
            site, List.of(new Jacobi.Sparse(site.packed().pack(inverse, factor / site.scale()))));
    return !site.level().symmetric() || site.isCoarsest() || SmootherCheck.passes(site, smoother)
        ? smoother
        : new Smoother.Substitute(Jacobi.paired(site), "paired jacobi");
  }

  /** The fit is to the matrix with its diagonal scaled to one, so that units do not matter. */
  private static DistributedMatrix fitted(
      Workers workers, Level level, DistributedMatrix matrix, DistributedMatrix pattern) {
    double[] inverseRoot = SpectralRadius.inverseRoots(workers, level);
    CsrMatrix rows =
        FetchedRows.of(matrix.scaled(workers, inverseRoot, inverseRoot), pattern.halo()).local();
    CsrMatrix wanted = pattern.local();
    double[] values = new double[wanted.entries()];
    Accumulator[] scratch = new Accumulator[workers.threads()];
    Arrays.setAll(scratch, _ -> new Accumulator(rows.columns()));
    workers.forEachBlock(
        wanted.rows(),
        BLOCK_ROWS,
        (from, to, worker) -> {
          for (int row = from; row < to; row++) {
            int first = wanted.rowStart()[row];
            int[] used = Arrays.copyOfRange(wanted.column(), first, wanted.rowStart()[row + 1]);
            System.arraycopy(fit(rows, row, used, scratch[worker]), 0, values, first, used.length);
          }
        });
    return pattern.withValues(values).scaled(workers, inverseRoot, inverseRoot);
  }

  /** The combination of the used rows that is nearest to a unit vector, by the normal equations. */
  private static double[] fit(CsrMatrix rows, int unit, int[] used, Accumulator one) {
    DMatrixRMaj gram = new DMatrixRMaj(used.length, used.length);
    DMatrixRMaj right = new DMatrixRMaj(used.length, 1);
    for (int i = 0; i < used.length; i++) {
      one.clear();
      one.addRow(1, rows, used[i]);
      right.set(i, one.get(unit));
      for (int j = 0; j <= i; j++) {
        double product = 0;
        for (int at = rows.rowStart()[used[j]]; at < rows.rowStart()[used[j] + 1]; at++) {
          product += rows.value()[at] * one.get(rows.column()[at]);
        }
        gram.set(i, j, product);
        gram.set(j, i, i == j ? product + RIDGE : product);
      }
    }
    DMatrixRMaj solution = right.createLike();
    boolean solved = used.length > 0 && CommonOps_DDRM.solve(gram, right, solution);
    return solved && !MatrixFeatures_DDRM.hasUncountable(solution)
        ? solution.getData()
        : new double[used.length];
  }
}
