package rapnet.krylov;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;

/** The update of solution and residual along a search direction, shared by CG and BiCGStab. */
final class Descent {
  private final Workspace work;
  private final double[] ones;
  private final double[] negated;

  Descent(LinearSystem system) {
    work = system.work();
    ones = system.coefficients(1);
    negated = system.coefficients(0);
  }

  /** Moves x along the direction, and the residual along its image under the matrix. */
  void take(double[] length, Vector direction, Vector image, Vector x, Vector residual) {
    for (int column = 0; column < negated.length; column++) {
      negated[column] = -length[column];
    }
    work.combine(length, direction, ones, x);
    work.combine(negated, image, ones, residual);
  }

  /** The norm of {@code r - length q}, from the products of r and q, without another reduction. */
  static double normAfter(double length, double rr, double rq, double qq) {
    return Math.sqrt(Math.abs(rr - length * (2 * rq - length * qq)));
  }
}
