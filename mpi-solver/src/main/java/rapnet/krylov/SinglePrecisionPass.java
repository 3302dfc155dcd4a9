package rapnet.krylov;

import rapnet.Krylov;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.Preconditioner;

/**
 * A pass in single precision, which moves half the bytes. It ends before rounding errors matter,
 * and the recomputed residual then replaces the recursive one (van der Vorst and Ye, 2000).
 */
public final class SinglePrecisionPass implements KrylovPass {
  // After a larger reduction, rounding errors in a singular matrix's null space would mislead CG.
  private static final double LARGEST_REDUCTION = 3e-3;
  private static final int MOST_STEPS = 60;
  private static final int VECTORS = 4;
  // About a megabyte in double precision.
  private static final long FEWEST_NUMBERS = 100_000;
  // Shorter restarts would spend more on changing precision than they save.
  private static final int SHORTEST_RESTART = 10;

  private final Workspace work;
  private final KrylovPass inner;
  private final Vector correction;
  private final Vector roundedResidual;
  private final double[] ones;

  SinglePrecisionPass(LinearSystem rounded, KrylovPass inner) {
    this.inner = inner;
    work = rounded.work();
    correction = rounded.newVector();
    roundedResidual = rounded.newVector();
    ones = rounded.coefficients(1);
  }

  /** Rounding can delay a method, and saves time only once the system outgrows a core's cache. */
  public static boolean pays(
      Krylov method, int restart, Preconditioner.LevelSize size, int columns) {
    // Restarts amplify rounding, and the iterations would vary with the ranks. Only for a block of
    // columns is the gain worth that.
    boolean tolerant =
        switch (method) {
          case CG -> true;
          case GMRES -> columns > 1 && restart >= SHORTEST_RESTART;
          case BICGSTAB -> columns > 1;
          case AUTO, NONE -> false;
        };
    return tolerant && size.entries() + VECTORS * size.rows() * columns >= FEWEST_NUMBERS;
  }

  @Override
  public void run(Vector x, Vector residual, Progress progress) {
    work.copy(residual, roundedResidual);
    work.zero(correction);
    progress.makePassTentative(LARGEST_REDUCTION, MOST_STEPS);
    inner.run(correction, roundedResidual, progress);
    work.copy(correction, residual);
    work.combine(ones, residual, ones, x);
  }
}
