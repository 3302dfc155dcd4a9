package rapnet.precond.amg;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import rapnet.analysis.Dense;
import rapnet.analysis.RigidBodyModes;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;

/**
 * Linear elasticity on a box of bilinear or trilinear unit elements, which floats unless it is
 * clamped.
 *
 * @param coordinates for each row, its node's position along that row's axis
 */
public record Solid(Sample matrix, int dimensions, double[] coordinates) {
  public static Solid box(int... cells) {
    return box(0.3, cells);
  }

  public static Solid box(double poisson, int[] cells) {
    int dimensions = cells.length;
    int[] stride = new int[dimensions + 1];
    stride[0] = 1;
    for (int axis = 0; axis < dimensions; axis++) {
      stride[axis + 1] = stride[axis] * (cells[axis] + 1);
    }
    double[] coordinates = new double[stride[dimensions] * dimensions];
    Arrays.setAll(
        coordinates,
        row ->
            Math.floorDiv(row / dimensions, stride[row % dimensions])
                % (cells[row % dimensions] + 1));
    double[][] element = element(dimensions, poisson);
    int[] offset = new int[element.length];
    Arrays.setAll(
        offset,
        i ->
            i % dimensions
                + IntStream.range(0, dimensions)
                    .map(axis -> bit(i / dimensions, axis) * stride[axis] * dimensions)
                    .sum());
    Sample matrix = Sample.empty(coordinates.length);
    for (int row = 0; row < coordinates.length; row += dimensions) {
      int corner = row;
      if (IntStream.range(0, dimensions)
          .allMatch(axis -> coordinates[corner + axis] < cells[axis])) {
        for (int i = 0; i < element.length; i++) {
          for (int j = 0; j < element.length; j++) {
            matrix.add(corner + offset[i], corner + offset[j], element[i][j]);
          }
        }
      }
    }
    return new Solid(matrix, dimensions, coordinates);
  }

  /** Fixes the face x = 0 by rows and columns of the identity. */
  public Solid clamped() {
    matrix.rows().forEach(row -> row.keySet().removeIf(this::isOnFace));
    return clampedByRows();
  }

  /** Fixes that face but keeps its columns, which makes the matrix nonsymmetric. */
  public Solid clampedByRows() {
    for (int row = 0; row < matrix.size(); row++) {
      if (isOnFace(row)) {
        matrix.rows().get(row).clear();
        matrix.add(row, row, 1);
      }
    }
    return this;
  }

  public boolean isOnFace(int row) {
    return coordinates[row - row % dimensions] == 0;
  }

  /** The two bodies in one matrix, with nothing between them. */
  public Solid beside(Solid other) {
    Sample both = Sample.empty(matrix.size() + other.matrix.size());
    for (int row = 0; row < both.size(); row++) {
      int shift = row < matrix.size() ? 0 : matrix.size();
      Map<Integer, Double> target = both.rows().get(row);
      (shift == 0 ? matrix : other.matrix)
          .rows()
          .get(row - shift)
          .forEach((column, value) -> target.put(column + shift, value));
    }
    return new Solid(
        both,
        dimensions,
        DoubleStream.concat(Arrays.stream(coordinates), Arrays.stream(other.coordinates))
            .toArray());
  }

  public double[][] modes() {
    return RigidBodyModes.of(
        RowLayout.even(new SingleProcess(), coordinates.length), dimensions, coordinates);
  }

  /** By Gauss's rule with two points on each axis, for a Young's modulus of one. */
  private static double[][] element(int dimensions, double poisson) {
    double shear = 1 / (2 * (1 + poisson));
    double lame = 2 * shear * poisson / (1 - 2 * poisson);
    int corners = 1 << dimensions;
    double[][] element = new double[corners * dimensions][corners * dimensions];
    for (int point = 0; point < corners; point++) {
      for (int i = 0; i < element.length; i++) {
        for (int j = 0; j < element.length; j++) {
          double[] u = gradient(dimensions, i / dimensions, point);
          double[] v = gradient(dimensions, j / dimensions, point);
          int a = i % dimensions;
          int b = j % dimensions;
          double diagonal = a == b ? Dense.dot(u, v) : 0;
          element[i][j] += (lame * (u[a] * v[b]) + shear * (u[b] * v[a] + diagonal)) / corners;
        }
      }
    }
    return element;
  }

  private static double[] gradient(int dimensions, int corner, int point) {
    double[] gradient = new double[dimensions];
    for (int along = 0; along < dimensions; along++) {
      gradient[along] = 2 * bit(corner, along) - 1;
      for (int axis = 0; axis < dimensions; axis++) {
        double side = bit(corner, axis) == bit(point, axis) ? 1 : -1;
        gradient[along] *= axis == along ? 1 : 0.5 + side / Math.sqrt(12);
      }
    }
    return gradient;
  }

  private static int bit(int bits, int place) {
    return (bits >> place) & 1;
  }
}
