package rapnet.precond.amg;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.Preconditioner;

/** The multigrid cycle from one level down, from a zero guess, with the vectors of one solve. */
class VCycle implements Preconditioner.Action {
  private final MultigridLevel level;
  private final Workspace work;
  private final Smoother.Sweeps smoother;
  private final Preconditioner.Action coarseSolve;
  private final Vector spare;
  private final Vector coarseB;
  private final Vector coarseX;

  /** Collective. {@code coarseSolve} may overwrite its right-hand side. */
  VCycle(MultigridLevel level, Workspace work, Preconditioner.Action coarseSolve) {
    this.level = level;
    this.work = work;
    this.coarseSolve = coarseSolve;
    smoother = level.smoother().in(work);
    spare = level.operator().vector(work);
    coarseB = work.vector(level.transfers().coarseSpace(), level.operator().precision());
    coarseX = work.vector(level.transfers().coarseSpace(), level.operator().precision());
  }

  @Override
  public void apply(Vector b, Vector x) {
    boolean inSpare = level.smoother().presmoothsIntoSpare();
    Vector smoothed = inSpare ? spare : x;
    smoother.presmooth(b, x, spare);
    restrictResidual(b, smoothed, inSpare ? x : spare);
    coarseSolve.apply(coarseB, coarseX);
    prolongInto(smoothed);
    smoother.postsmooth(b, x, spare);
  }

  void restrictResidual(Vector b, Vector x, Vector residual) {
    work.residual(level.operator().matrix(), x, b, residual);
    work.multiply(level.transfers().restriction(), residual, coarseB);
  }

  void prolongInto(Vector x) {
    work.multiplyAdd(level.transfers().prolongation(), coarseX, x);
  }
}
