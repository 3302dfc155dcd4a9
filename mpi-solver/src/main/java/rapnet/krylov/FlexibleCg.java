package rapnet.krylov;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.DotProducts;

/**
 * Flexible CG, which explicitly A-orthogonalises each direction against the previous one (Notay,
 * 2000). That tolerates a preconditioner that is rounded or varies, and a residual that is replaced
 * between passes. An iteration has two reductions.
 */
final class FlexibleCg implements KrylovPass {
  private static final int OVERLAP = 0;
  private static final int CURVATURE = 1;
  private static final int PROJECTION = 2;
  private static final int RESIDUAL_SQUARE = 3;
  private static final int RESIDUAL_IMAGE = 4;
  private static final int IMAGE_SQUARE = 5;
  private static final int SLOTS = 6;

  private final LinearSystem system;
  private final Workspace work;
  private final DotProducts dots;
  private final Descent descent;
  private final Vector preconditioned;
  private final Vector direction;
  private final Vector image;
  private final double[] ones;
  private final double[] factor;

  FlexibleCg(LinearSystem system) {
    this.system = system;
    work = system.work();
    dots = new DotProducts(work, system.comm(), SLOTS);
    descent = new Descent(system);
    preconditioned = system.newVector();
    direction = system.newVector();
    image = system.newVector();
    ones = system.coefficients(1);
    factor = system.coefficients(0);
  }

  @Override
  public void run(Vector x, Vector residual, Progress progress) {
    while (progress.passGoesOn()) {
      updateDirection(residual, progress);
      descend(x, residual, progress);
    }
  }

  private void updateDirection(Vector residual, Progress progress) {
    boolean anyMoving = false;
    for (int column = 0; column < factor.length; column++) {
      anyMoving |= hasDirection(column, progress);
    }
    if (!anyMoving) {
      system.preconditioner().apply(residual, direction);
      return;
    }
    system.preconditioner().apply(residual, preconditioned);
    dots.add(OVERLAP, preconditioned, image);
    dots.reduce(OVERLAP, OVERLAP + 1);
    for (int column = 0; column < factor.length; column++) {
      factor[column] =
          hasDirection(column, progress)
              ? -dots.get(OVERLAP, column) / dots.get(CURVATURE, column)
              : 0;
    }
    work.combine(ones, preconditioned, factor, direction);
  }

  private boolean hasDirection(int column, Progress progress) {
    return progress.keepsDirection(column) && dots.get(CURVATURE, column) > 0;
  }

  private void descend(Vector x, Vector residual, Progress progress) {
    work.multiply(system.matrix(), direction, image);
    dots.add(CURVATURE, direction, image);
    dots.add(PROJECTION, direction, residual);
    dots.add(RESIDUAL_SQUARE, residual, residual);
    dots.add(RESIDUAL_IMAGE, residual, image);
    dots.add(IMAGE_SQUARE, image, image);
    progress.countVotes(dots.reduceWith(CURVATURE, SLOTS, progress.vote()));
    for (int column = 0; column < factor.length; column++) {
      factor[column] = 0;
      if (progress.isRunning(column) && progress.accepts(column, dots.get(CURVATURE, column))) {
        factor[column] = dots.get(PROJECTION, column) / dots.get(CURVATURE, column);
        progress.step(
            column,
            Descent.normAfter(
                factor[column],
                dots.get(RESIDUAL_SQUARE, column),
                dots.get(RESIDUAL_IMAGE, column),
                dots.get(IMAGE_SQUARE, column)));
      }
    }
    descent.take(factor, direction, image, x, residual);
  }
}
