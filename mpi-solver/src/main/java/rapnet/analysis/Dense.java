package rapnet.analysis;

import java.util.Arrays;
import java.util.List;

/** Operations on local dense vectors during set-up. */
public final class Dense {
  private Dense() {}

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** {@code y += factor x}. */
  public static void add(double factor, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /**
   * Orthogonalises a vector against an orthonormal basis, and returns the coefficients. It runs
   * Gram-Schmidt twice, because one pass is inaccurate for a nearly dependent vector.
   */
  public static double[] orthogonalise(List<double[]> basis, double[] vector) {
    double[] parts = new double[basis.size()];
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < parts.length; k++) {
        double part = dot(basis.get(k), vector);
        add(-part, basis.get(k), vector);
        parts[k] += part;
      }
    }
    return parts;
  }

  /** Scales a vector to length one. */
  public static double[] normalised(double[] vector) {
    double length = Math.sqrt(dot(vector, vector));
    Arrays.setAll(vector, i -> vector[i] / length);
    return vector;
  }
}
