package rapnet.analysis;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;

/** Residuals and norms in the user's units, without the back end. Every method is collective. */
public final class Residuals {
  public static final double UNIT_ROUNDOFF = 0x1p-53;

  private Residuals() {}

  public static double[] of(DistributedMatrix matrix, double[] b, double[] x) {
    double[] residual = matrix.multiply(x);
    Arrays.setAll(residual, row -> b[row] - residual[row]);
    return residual;
  }

  /** The 2-norm, for entries whose squares might overflow or vanish. */
  public static double norm(Communicator comm, double[] vector) {
    double own = 0;
    for (double value : vector) {
      own = Math.max(own, Math.abs(value));
    }
    double factor = Math.scalb(1.0, -Math.getExponent(comm.reduce(own, Reduction.MAX)));
    double squares = 0;
    for (double value : vector) {
      squares += (factor * value) * (factor * value);
    }
    return Math.sqrt(comm.reduce(squares, Reduction.SUM)) / factor;
  }

  /** How much more rounding a sum of so many terms gathers than a short one. */
  static double growth(int terms) {
    return terms <= 16 ? 1 : Math.sqrt(terms / 16.0);
  }

  /** A bound on how much rounding, of x and in the product, can change the residual's norm. */
  public static double rounding(DistributedMatrix matrix, double[] x) {
    double[] all = matrix.halo().extend(x);
    CsrMatrix local = matrix.local();
    double[] bound = new double[x.length];
    for (int row = 0; row < bound.length; row++) {
      for (int at = local.rowStart()[row]; at < local.rowStart()[row + 1]; at++) {
        bound[row] += Math.abs(local.value()[at] * all[local.column()[at]]);
      }
      bound[row] *= growth(local.rowLength(row));
    }
    return UNIT_ROUNDOFF * norm(matrix.comm(), bound);
  }
}
