package rapnet.precond.amg;

import java.util.Arrays;
import rapnet.analysis.RowSummary;
import rapnet.backend.Backend;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.dist.DistributedMatrix;

/**
 * Smoothing by a Chebyshev polynomial of the fourth kind (Lottes, 2023), which needs only an upper
 * bound on the spectrum. A high degree solves stiff systems that the coarse levels do not help.
 *
 * @param weights a diagonal scaling that maps the spectrum of a definite level into (0, 1]
 */
record Chebyshev(LevelMatrix level, Backend.Diagonal weights, int degree) implements Smoother {
  /**
   * Collective. Chebyshev on the finest level and l1-Jacobi below. The l1 norms are taken after
   * scaling the diagonal to one, so that the weights do not depend on the units of the rows.
   */
  static Smoother onFinestLevel(Site site) {
    if (site.depth() > 0 || site.isCoarsest()) {
      return Jacobi.l1(site, site.isCoarsest() ? site.sweeps() : 1);
    }
    double[] diagonal = site.level().summary().diagonal();
    double[] inverseRoot = SpectralRadius.inverseRoots(site.workers(), site.level());
    DistributedMatrix matrix = site.level().matrix();
    double[] sums =
        matrix
            .withValues(Arrays.stream(matrix.local().value()).map(Math::abs).toArray())
            .multiply(inverseRoot);
    double[] weights = new double[diagonal.length];
    Arrays.setAll(
        weights,
        row ->
            RowSummary.quotient(
                Math.signum(diagonal[row]) * inverseRoot[row], site.scale() * sums[row]));
    return new Chebyshev(site.packed(), site.packed().pack(weights), site.sweeps());
  }

  /** Collective. Uses the spectral radius, which on stiffness matrices is a tighter bound. */
  static Smoother onEveryLevel(Site site) {
    double radius = site.hierarchy().radius(site.workers(), site.depth());
    double[] weights =
        Arrays.stream(site.level().summary().diagonal())
            .map(diagonal -> RowSummary.quotient(1, site.scale() * diagonal * radius))
            .toArray();
    return site.isCoarsest()
        ? Jacobi.of(site, weights, site.sweeps())
        : new Chebyshev(site.packed(), site.packed().pack(weights), site.sweeps());
  }

  @Override
  public Sweeps in(Workspace work) {
    Vector step = level.vector(work);
    double[] ones = new double[work.columns()];
    Arrays.fill(ones, 1);
    double[] ofResidual = new double[ones.length];
    double[] ofStep = new double[ones.length];
    return new Sweeps() {
      @Override
      public void presmooth(Vector b, Vector x, Vector spare) {
        // From zero, the first residual needs no product.
        Arrays.fill(ofResidual, 4.0 / 3);
        work.weigh(weights, b, spare);
        work.scale(ofResidual, spare, step);
        work.copy(step, x);
        stepsFrom(2, b, x, spare);
      }

      @Override
      public void postsmooth(Vector b, Vector x, Vector spare) {
        work.zero(step);
        stepsFrom(1, b, x, spare);
      }

      private void stepsFrom(int first, Vector b, Vector x, Vector residual) {
        for (int k = first; k <= degree; k++) {
          Arrays.fill(ofResidual, (8.0 * k - 4) / (2 * k + 1));
          Arrays.fill(ofStep, (2.0 * k - 3) / (2 * k + 1));
          work.residual(level.matrix(), x, b, residual);
          work.weigh(weights, residual, residual);
          work.combine(ofResidual, residual, ofStep, step);
          work.combine(ones, step, ones, x);
        }
      }
    };
  }
}
