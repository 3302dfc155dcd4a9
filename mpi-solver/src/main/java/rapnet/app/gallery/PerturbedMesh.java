package rapnet.app.gallery;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import rapnet.random.RandomBits;

/**
 * A grid of unit volume whose vertices are moved at random, and the diffusion in its cells.
 *
 * @param coefficient for each cell
 * @param fibre the diffusion tensor is the coefficient times (I + fibre fibre^T)
 */
record PerturbedMesh(Box cells, IntToDoubleFunction coefficient, double[] fibre, long seed) {
  // A vertex that moves less than half a cell over the dimensions turns no simplex inside out.
  private static final double SHIFT = 0.45;

  /** The numbers that {@link #measure} gives for a simplex. */
  int measures() {
    return 1 + cells.dimensions() * (cells.dimensions() + 1) / 2;
  }

  /**
   * For each simplex of the cells in a range: its volume, and then for each edge the negated
   * stiffness between its ends in a linear element.
   */
  double[] measure(int from, int to, List<int[]> simplices) {
    int dimensions = cells.dimensions();
    double[] measures = new double[Math.multiplyExact(to - from, simplices.size() * measures())];
    double width = StrictMath.pow(cells.points(), -1.0 / dimensions);
    DMatrixRMaj edges = new DMatrixRMaj(dimensions, dimensions);
    double[][] gradient = new double[dimensions + 1][dimensions];
    int next = 0;
    for (int cell = from; cell < to; cell++) {
      double[][] position = corners(cell);
      for (int[] simplex : simplices) {
        for (int at = 0; at < dimensions * dimensions; at++) {
          int axis = at / dimensions;
          edges.set(at, width * (position[simplex[1 + at % dimensions]][axis] - position[0][axis]));
        }
        double volume =
            Math.abs(CommonOps_DDRM.det(edges)) / (double) LagrangeBasis.factorial(dimensions);
        CommonOps_DDRM.invert(edges);
        Arrays.fill(gradient[0], 0);
        for (int at = 0; at < dimensions * dimensions; at++) {
          gradient[1 + at / dimensions][at % dimensions] = edges.get(at);
          gradient[0][at % dimensions] -= edges.get(at);
        }
        measures[next++] = volume;
        for (int a = 1; a <= dimensions; a++) {
          for (int b = 0; b < a; b++) {
            double along = dot(gradient[a], fibre) * dot(gradient[b], fibre);
            measures[next++] =
                -volume * coefficient.applyAsDouble(cell) * (dot(gradient[a], gradient[b]) + along);
          }
        }
      }
    }
    return measures;
  }

  /** In cell widths from the cell's origin. A vertex on the boundary moves only within it. */
  private double[][] corners(int cell) {
    int[] origin = cells.coordinates(cell);
    double[][] position = new double[1 << origin.length][origin.length];
    for (int corner = 0; corner < position.length; corner++) {
      long key = seed;
      for (int axis = 0; axis < origin.length; axis++) {
        key = RandomBits.at(key, origin[axis] + (corner >> axis & 1));
      }
      for (int axis = 0; axis < origin.length; axis++) {
        int step = corner >> axis & 1;
        boolean inner = (origin[axis] + step) % cells.side()[axis] > 0;
        double shift = SHIFT / origin.length * (2 * RandomBits.uniform(key, axis) - 1);
        position[corner][axis] = step + (inner ? shift : 0);
      }
    }
    return position;
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}
