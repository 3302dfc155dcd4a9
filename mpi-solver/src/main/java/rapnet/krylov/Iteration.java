package rapnet.krylov;

import rapnet.Krylov;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.DotProducts;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;

/**
 * Drives a Krylov method. Between its passes the residual is recomputed from the solution in double
 * precision, so a recurrence that has drifted leads to another pass and never to a false success.
 */
public final class Iteration {
  private final LinearSystem system;
  private final Krylov method;
  private final int restart;
  private final boolean diagonal;
  private final DotProducts dots;
  private final Vector x;
  private final Vector residual;
  private final boolean[] improved;
  private KrylovPass pass;
  private boolean changedPrecision;

  /** Collective. Passes use single precision where that is faster, until one of them fails. */
  public Iteration(
      Workspace work,
      PackedOperator operator,
      Preconditioner preconditioner,
      Krylov method,
      int restart) {
    Preconditioner.LevelSize size = preconditioner.levels().getFirst();
    system =
        new LinearSystem(
            size.layout().comm(),
            work,
            operator,
            Precision.DOUBLE,
            operator.matrix(Precision.DOUBLE),
            preconditioner.in(work));
    this.method = method;
    this.restart = restart;
    diagonal = preconditioner.isDiagonal();
    if (preconditioner.precision() == Precision.SINGLE
        && SinglePrecisionPass.pays(method, restart, size, work.columns())) {
      LinearSystem single = system.rounded();
      pass = new SinglePrecisionPass(single, passOver(single));
    } else {
      pass = passOver(system);
    }
    dots = new DotProducts(system.work(), system.comm(), 1);
    x = system.newVector();
    residual = system.newVector();
    improved = new boolean[system.work().columns()];
  }

  /** Collective. {@code solution} holds the guess, and at the end each column's best iterate. */
  public void solve(Vector b, Vector solution, Progress progress) {
    system.work().copy(solution, x);
    recompute(b, progress);
    iterate(b, solution, progress);
  }

  /** Collective. As {@link #solve} from a guess of zero, which saves a product. */
  public void solveFromZero(Vector b, Vector solution, Progress progress) {
    system.work().zero(x);
    system.work().copy(b, residual);
    judge(progress);
    system.work().copyColumns(improved, x, solution);
    iterate(b, solution, progress);
  }

  private void iterate(Vector b, Vector solution, Progress progress) {
    while (progress.anyRunning()) {
      progress.beginPass();
      pass.run(x, residual, progress);
      recompute(b, progress);
      system.work().copyColumns(improved, x, solution);
      Progress.Outcome outcome = progress.endPass();
      if (outcome != Progress.Outcome.SOUND) {
        pass = passOver(system);
        changedPrecision = true;
      }
      if (outcome == Progress.Outcome.FAILED) {
        system.work().copy(solution, x);
        recompute(b, progress);
      }
    }
  }

  /** Whether single precision has failed, and been given up. */
  public boolean hasChangedPrecision() {
    return changedPrecision;
  }

  private KrylovPass passOver(LinearSystem chosen) {
    return switch (method) {
      case CG -> diagonal ? new DiagonalCg(chosen) : new FlexibleCg(chosen);
      case GMRES -> new FlexibleGmres(chosen, restart);
      case BICGSTAB -> new BiCgStab(chosen);
      case NONE -> new Stationary(chosen);
      case AUTO -> throw new IllegalArgumentException("a plan names its method");
    };
  }

  private void recompute(Vector b, Progress progress) {
    system.work().residual(system.matrix(), x, b, residual);
    judge(progress);
  }

  private void judge(Progress progress) {
    dots.add(0, residual, residual);
    progress.countVotes(dots.reduceWith(0, 1, progress.vote()));
    for (int column = 0; column < improved.length; column++) {
      improved[column] = progress.judge(column, Math.sqrt(dots.get(0, column)));
    }
  }
}
