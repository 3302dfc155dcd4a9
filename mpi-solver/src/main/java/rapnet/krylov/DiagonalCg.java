package rapnet.krylov;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.DotProducts;

/** Classical preconditioned CG, which is the cheapest form for a fixed diagonal preconditioner. */
final class DiagonalCg implements KrylovPass {
  private static final int CURVATURE = 0;
  private static final int PROJECTION = 1;
  private static final int RESIDUAL_SQUARE = 2;

  private final LinearSystem system;
  private final Workspace work;
  private final DotProducts dots;
  private final Descent descent;
  private final Vector direction;
  // Holds the preconditioned residual too, once the step has used it.
  private final Vector image;
  private final double[] ones;
  private final double[] factor;
  private final double[] projection;

  DiagonalCg(LinearSystem system) {
    this.system = system;
    work = system.work();
    dots = new DotProducts(work, system.comm(), 3);
    descent = new Descent(system);
    direction = system.newVector();
    image = system.newVector();
    ones = system.coefficients(1);
    factor = system.coefficients(0);
    projection = system.coefficients(0);
  }

  @Override
  public void run(Vector x, Vector residual, Progress progress) {
    boolean anyKept = false;
    for (int column = 0; column < factor.length; column++) {
      anyKept |= progress.keepsDirection(column);
      factor[column] = progress.keepsDirection(column) ? 1 : 0;
      projection[column] = 1 - factor[column];
    }
    // A column that was only stopped to have its residual replaced keeps its direction.
    system.preconditioner().apply(residual, anyKept ? image : direction);
    if (anyKept) {
      work.combine(projection, image, factor, direction);
    }
    dots.add(PROJECTION, direction, residual);
    dots.reduce(PROJECTION, PROJECTION + 1);
    while (progress.passGoesOn()) {
      descend(x, residual, progress);
      updateDirection(residual, progress);
    }
  }

  private void descend(Vector x, Vector residual, Progress progress) {
    work.multiply(system.matrix(), direction, image);
    dots.add(CURVATURE, direction, image);
    dots.reduce(CURVATURE, CURVATURE + 1);
    for (int column = 0; column < factor.length; column++) {
      double curvature = dots.get(CURVATURE, column);
      projection[column] = dots.get(PROJECTION, column);
      boolean moves = progress.isRunning(column) && progress.accepts(column, curvature);
      factor[column] = moves ? projection[column] / curvature : 0;
    }
    descent.take(factor, direction, image, x, residual);
  }

  private void updateDirection(Vector residual, Progress progress) {
    system.preconditioner().apply(residual, image);
    dots.add(PROJECTION, image, residual);
    dots.add(RESIDUAL_SQUARE, residual, residual);
    progress.countVotes(dots.reduceWith(PROJECTION, RESIDUAL_SQUARE + 1, progress.vote()));
    for (int column = 0; column < factor.length; column++) {
      if (progress.isRunning(column)) {
        progress.step(column, Math.sqrt(dots.get(RESIDUAL_SQUARE, column)));
      }
      factor[column] =
          progress.isRunning(column) ? dots.get(PROJECTION, column) / projection[column] : 0;
    }
    work.combine(ones, image, factor, direction);
  }
}
