package rapnet.krylov;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.DotProducts;

/**
 * BiCGStab (van der Vorst, 1992), preconditioned on the right. Each of its two halves applies the
 * preconditioner, has one reduction, and counts as an iteration.
 */
final class BiCgStab implements KrylovPass {
  private static final int RESIDUAL_SQUARE = 0;
  private static final int RESIDUAL_IMAGE = 1;
  private static final int IMAGE_SQUARE = 2;
  private static final int SHADOW_RESIDUAL = 3;
  private static final int SHADOW_IMAGE = 4;
  private static final int SLOTS = 5;
  // A shorter minimal-residual step makes the next coefficients inaccurate (Sleijpen and van der
  // Vorst, 1995).
  private static final double LEAST_COSINE = 0.7;
  // The residual is erratic, but after this many steps without a new minimum the method restarts.
  private static final int MOST_STEPS_WITHOUT_LOW = 100;

  private final LinearSystem system;
  private final Workspace work;
  private final DotProducts dots;
  private final Descent descent;
  private final Vector shadow;
  private final Vector direction;
  private final Vector directionImage;
  private final Vector preconditioned;
  private final Vector residualImage;
  private final double[] ones;
  private final double[] length;
  private final double[] factor;
  private final double[] shadowImage;

  BiCgStab(LinearSystem system) {
    this.system = system;
    work = system.work();
    dots = new DotProducts(work, system.comm(), SLOTS);
    descent = new Descent(system);
    shadow = system.newVector();
    direction = system.newVector();
    directionImage = system.newVector();
    preconditioned = system.newVector();
    residualImage = system.newVector();
    ones = system.coefficients(1);
    length = system.coefficients(0);
    factor = system.coefficients(0);
    shadowImage = system.coefficients(0);
  }

  @Override
  public void run(Vector x, Vector residual, Progress progress) {
    work.copy(residual, shadow);
    work.copy(residual, direction);
    while (progress.passGoesOn()) {
      measure(direction, directionImage, residual, progress);
      for (int column = 0; column < length.length; column++) {
        shadowImage[column] = dots.get(SHADOW_IMAGE, column);
        choose(column, dots.get(SHADOW_RESIDUAL, column) / shadowImage[column], progress);
      }
      descent.take(length, preconditioned, directionImage, x, residual);
      if (progress.passGoesOn()) {
        stabilise(x, residual, progress);
      }
    }
  }

  private void stabilise(Vector x, Vector residual, Progress progress) {
    measure(residual, residualImage, residual, progress);
    for (int column = 0; column < length.length; column++) {
      double along = dots.get(RESIDUAL_IMAGE, column);
      double square = dots.get(IMAGE_SQUARE, column);
      double least = LEAST_COSINE * Math.sqrt(dots.get(RESIDUAL_SQUARE, column) / square);
      choose(column, Math.copySign(Math.max(Math.abs(along) / square, least), along), progress);
      factor[column] = -length[column];
    }
    descent.take(length, preconditioned, residualImage, x, residual);
    work.combine(factor, directionImage, ones, direction);
    for (int column = 0; column < length.length; column++) {
      double next =
          dots.get(SHADOW_RESIDUAL, column) - length[column] * dots.get(SHADOW_IMAGE, column);
      factor[column] =
          progress.isRunning(column) ? next / (shadowImage[column] * length[column]) : 0;
    }
    work.combine(ones, residual, factor, direction);
  }

  private void measure(Vector source, Vector image, Vector residual, Progress progress) {
    system.preconditioner().apply(source, preconditioned);
    work.multiply(system.matrix(), preconditioned, image);
    dots.add(RESIDUAL_SQUARE, residual, residual);
    dots.add(RESIDUAL_IMAGE, residual, image);
    dots.add(IMAGE_SQUARE, image, image);
    dots.add(SHADOW_RESIDUAL, shadow, residual);
    dots.add(SHADOW_IMAGE, shadow, image);
    progress.countVotes(dots.reduceWith(0, SLOTS, progress.vote()));
  }

  /** Sets a column's step length, which is zero if it is paused or breaks down. */
  private void choose(int column, double wanted, Progress progress) {
    length[column] = 0;
    if (!progress.isRunning(column)) {
      return;
    }
    boolean usable = Double.isFinite(wanted) && wanted != 0;
    length[column] = usable ? wanted : 0;
    progress.step(
        column,
        Descent.normAfter(
            length[column],
            dots.get(RESIDUAL_SQUARE, column),
            dots.get(RESIDUAL_IMAGE, column),
            dots.get(IMAGE_SQUARE, column)));
    if (!usable || progress.stepsSinceLow(column) >= MOST_STEPS_WITHOUT_LOW) {
      // The next pass starts afresh; passes that gain nothing end as stagnation.
      progress.pause(column);
    }
  }
}
