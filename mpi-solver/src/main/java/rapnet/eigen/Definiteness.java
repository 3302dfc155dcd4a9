package rapnet.eigen;

import java.util.Arrays;
import rapnet.analysis.Dense;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;

/** Looks for negative eigenvalues far from zero, which an approximate inverse would hide. */
final class Definiteness {
  private static final int STEPS = 100;
  private static final double ROUNDING = 1e-10;

  private Definiteness() {}

  /**
   * Collective. Whether the diagonal, or a short run of conjugate gradients on the matrix scaled by
   * it, proves that the matrix has a negative eigenvalue.
   */
  static boolean findsNegativeEigenvalue(Level level) {
    Communicator comm = level.comm();
    RowSummary summary = level.summary();
    int rows = level.labels().length;
    double[] mass = new double[rows];
    Arrays.setAll(mass, row -> summary.norm(row) > 0 ? summary.diagonal()[row] : 1);
    if (comm.any(Arrays.stream(mass).anyMatch(diagonal -> diagonal <= 0))) {
      return true;
    }
    DistributedMatrix matrix = Eigenproblem.divided(level.matrix(), mass);
    double[] residual = StartingVectors.noise(level.labels(), -1);
    double[] direction = residual.clone();
    double squares = dot(comm, residual, residual);
    for (int step = 0; step < STEPS; step++) {
      double[] product = matrix.multiply(direction);
      double curvature = dot(comm, direction, product);
      double rounding = ROUNDING * dot(comm, direction, direction);
      if (curvature <= rounding) {
        return curvature < -rounding;
      }
      double length = squares / curvature;
      Arrays.setAll(residual, row -> residual[row] - length * product[row]);
      double before = squares;
      squares = dot(comm, residual, residual);
      double kept = squares / before;
      Arrays.setAll(direction, row -> residual[row] + kept * direction[row]);
    }
    return false;
  }

  private static double dot(Communicator comm, double[] left, double[] right) {
    return comm.reduce(Dense.dot(left, right), Reduction.SUM);
  }
}
