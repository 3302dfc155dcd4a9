package rapnet.krylov;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;

/**
 * A pass in single precision, which moves half the bytes. It is kept short enough for rounding not
 * to show, and the recomputed residual then takes over from its own (van der Vorst and Ye, 2000).
 */
final class RoundedPass implements KrylovPass {
  // Any deeper, and on a singular matrix the rounding that falls into the null space misleads CG.
  private static final double DEEPEST_DROP = 3e-3;
  private static final int MOST_STEPS = 60;

  private final Workspace work;
  private final KrylovPass inner;
  private final Vector correction;
  private final Vector roundedResidual;
  private final double[] ones;

  RoundedPass(LinearSystem rounded, KrylovPass inner) {
    this.inner = inner;
    work = rounded.work();
    correction = rounded.newVector();
    roundedResidual = rounded.newVector();
    ones = rounded.coefficients(1);
  }

  @Override
  public void run(Vector x, Vector residual, Progress progress) {
    work.copy(residual, roundedResidual);
    work.zero(correction);
    progress.makePassTentative(DEEPEST_DROP, MOST_STEPS);
    inner.run(correction, roundedResidual, progress);
    work.copy(correction, residual);
    work.combine(ones, residual, ones, x);
  }
}
