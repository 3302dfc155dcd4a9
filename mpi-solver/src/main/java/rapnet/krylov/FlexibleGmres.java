package rapnet.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.DotProducts;

/** One cycle of flexible GMRES (Saad, 1993). Basis vectors are allocated when first needed. */
final class FlexibleGmres implements KrylovPass {
  // Classical Gram-Schmidt loses orthogonality as the square of the residual's reduction so far.
  private static final double REORTHOGONALISE_BELOW = 1e-5;

  private final LinearSystem system;
  private final Workspace work;
  private final int restart;
  private final DotProducts dots;
  private final List<Vector> basis = new ArrayList<>();
  private final List<Vector> directions = new ArrayList<>();
  private final LeastSquares[] problems;
  private final double[][] projections;
  private final double[] ones;
  private final double[] factor;

  FlexibleGmres(LinearSystem system, int restart) {
    this.system = system;
    this.restart = restart;
    work = system.work();
    dots = new DotProducts(work, system.comm(), restart);
    problems = new LeastSquares[work.columns()];
    Arrays.setAll(problems, _ -> new LeastSquares(restart));
    projections = new double[work.columns()][restart];
    ones = system.coefficients(1);
    factor = system.coefficients(0);
  }

  @Override
  public void run(Vector x, Vector residual, Progress progress) {
    for (int column = 0; column < factor.length; column++) {
      problems[column].reset(progress.startingResidual(column));
      factor[column] = progress.isRunning(column) ? 1 / progress.startingResidual(column) : 0;
    }
    int steps = 0;
    for (; steps < restart && progress.passGoesOn(); steps++) {
      if (steps == basis.size()) {
        basis.add(system.newVector());
        directions.add(system.newVector());
      }
      work.scale(factor, residual, basis.get(steps));
      system.preconditioner().apply(basis.get(steps), directions.get(steps));
      work.multiply(system.matrix(), directions.get(steps), residual);
      extend(residual, steps + 1, progress);
    }
    for (LeastSquares problem : problems) {
      problem.solve();
    }
    for (int step = 0; step < steps; step++) {
      for (int column = 0; column < factor.length; column++) {
        factor[column] = problems[column].coefficient(step);
      }
      work.combine(factor, directions.get(step), ones, x);
    }
  }

  /** Makes the new vector orthogonal to the basis, and leaves its inverse norm in factor. */
  private void extend(Vector next, int size, Progress progress) {
    boolean again = false;
    for (int column = 0; column < factor.length; column++) {
      Arrays.fill(projections[column], 0, size, 0);
      again |= progress.isRunning(column) && problems[column].reduction() < REORTHOGONALISE_BELOW;
    }
    project(next, size);
    if (again) {
      project(next, size);
    }
    dots.add(0, next, next);
    progress.countVotes(dots.reduceWith(0, 1, progress.vote()));
    for (int column = 0; column < factor.length; column++) {
      double norm = Math.sqrt(dots.get(0, column));
      if (progress.isRunning(column)) {
        boolean grew = problems[column].append(projections[column], norm);
        progress.step(column, problems[column].residual());
        if (!grew) {
          progress.breakDown(
              column, Double.isFinite(norm) ? StopReason.STAGNATED : StopReason.DIVERGED);
        }
      }
      factor[column] = progress.isRunning(column) ? 1 / norm : 0;
    }
  }

  private void project(Vector next, int size) {
    for (int i = 0; i < size; i++) {
      dots.add(i, basis.get(i), next);
    }
    dots.reduce(0, size);
    for (int i = 0; i < size; i++) {
      for (int column = 0; column < factor.length; column++) {
        projections[column][i] += dots.get(i, column);
        factor[column] = -dots.get(i, column);
      }
      work.combine(factor, basis.get(i), ones, next);
    }
  }
}
