package rapnet.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.dist.Components;
import rapnet.sparse.Permutations;

/**
 * Vectors that are orthonormal on each connected part by itself, or zero there. So one array holds
 * a null vector of every part, however many there are. Every method is collective.
 */
public final class PartBasis {
  private final Components parts;
  private final List<double[]> vectors = new ArrayList<>();

  PartBasis(Components parts) {
    this.parts = parts;
  }

  public int size() {
    return vectors.size();
  }

  void add(double[] vector) {
    vectors.add(vector);
  }

  /** Makes the vector orthogonal to the basis. */
  public void removeFrom(double[] vector) {
    for (double[] direction : vectors) {
      double[] along = dots(direction, vector);
      Arrays.setAll(vector, row -> vector[row] - along[row] * direction[row]);
    }
  }

  /** For each owned row, the vector's norm on its part. */
  double[] norms(double[] vector) {
    return Arrays.stream(dots(vector, vector)).map(Math::sqrt).toArray();
  }

  private double[] dots(double[] x, double[] y) {
    int[] part = parts.ofRow();
    double[] sums = new double[parts.slots()];
    for (int row = 0; row < x.length; row++) {
      sums[part[row]] += x[row] * y[row];
    }
    return Permutations.select(parts.total(sums), part);
  }
}
