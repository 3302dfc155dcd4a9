package rapnet.precond.amg;

import java.util.Arrays;
import rapnet.Cycle;
import rapnet.backend.Backend;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.DotProducts;
import rapnet.precond.Preconditioner;

/**
 * The coarse solve of a W- or K-cycle: a cycle, and a second one on its residual. The K-cycle
 * overwrites the right-hand side.
 */
final class TwoVisits implements Preconditioner.Action {
  // Below this fraction of its square, the second direction is parallel to the first, to rounding.
  private static final double PARALLEL = 1e-5;

  private final Workspace work;
  private final Backend.Matrix matrix;
  private final Preconditioner.Action cycle;
  private final boolean krylov;
  private final boolean symmetric;
  private final DotProducts dots;
  private final Vector firstImage;
  private final Vector second;
  private final Vector secondImage;
  private final double[] ones;
  private final double[] firstFactor;
  private final double[] secondFactor;

  TwoVisits(
      LevelMatrix level,
      Cycle shape,
      boolean symmetric,
      Workspace work,
      Preconditioner.Action cycle) {
    this.work = work;
    this.cycle = cycle;
    this.symmetric = symmetric;
    matrix = level.matrix();
    krylov = shape == Cycle.K;
    dots = DotProducts.among(work, level.size().layout(), 5);
    firstImage = level.vector(work);
    second = level.vector(work);
    secondImage = level.vector(work);
    ones = new double[work.columns()];
    Arrays.fill(ones, 1);
    firstFactor = new double[work.columns()];
    secondFactor = new double[work.columns()];
  }

  @Override
  public void apply(Vector b, Vector x) {
    cycle.apply(b, x);
    if (krylov) {
      minimise(b, x);
    } else {
      work.residual(matrix, x, b, firstImage);
      cycle.apply(firstImage, second);
      work.combine(ones, second, ones, x);
    }
  }

  /**
   * Two steps of a Krylov method (Notay and Vassilevski, 2008). They combine the two corrections to
   * minimise the error's energy norm if the matrix is symmetric, and otherwise the residual.
   */
  private void minimise(Vector b, Vector x) {
    work.multiply(matrix, x, firstImage);
    Vector firstTest = symmetric ? x : firstImage;
    dots.add(0, firstTest, firstImage);
    dots.add(1, firstTest, b);
    dots.reduce(0, 2);
    for (int column = 0; column < ones.length; column++) {
      firstFactor[column] = dots.get(0, column) > 0 ? dots.get(1, column) / dots.get(0, column) : 1;
      secondFactor[column] = -firstFactor[column];
    }
    work.combine(secondFactor, firstImage, ones, b);
    cycle.apply(b, second);
    work.multiply(matrix, second, secondImage);
    Vector secondTest = symmetric ? second : secondImage;
    dots.add(2, secondTest, firstImage);
    dots.add(3, secondTest, secondImage);
    dots.add(4, secondTest, b);
    dots.reduce(2, 5);
    for (int column = 0; column < ones.length; column++) {
      double overlap = dots.get(0, column) > 0 ? dots.get(2, column) / dots.get(0, column) : 0;
      double remaining = dots.get(3, column) - overlap * dots.get(2, column);
      boolean useful = remaining > PARALLEL * Math.abs(dots.get(3, column));
      secondFactor[column] = useful ? dots.get(4, column) / remaining : 0;
      firstFactor[column] -= overlap * secondFactor[column];
    }
    work.combine(secondFactor, second, firstFactor, x);
  }
}
