package rapnet.app.gallery;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A box of grid points in a few dimensions, numbered along the first axis first. */
record Box(int[] side) {
  /** Leaves room in an int for the planes that a rank reads beyond its own. */
  static final int MOST_POINTS = 1_000_000_000;

  static Box cube(int dimensions, int side) {
    return new Box(IntStream.range(0, dimensions).map(_ -> side).toArray());
  }

  /** Returns the side of the square or cube that comes nearest to so many points. */
  static int sideFor(int dimensions, long points) {
    return (int) Math.round(StrictMath.pow((double) points, 1.0 / dimensions));
  }

  /** Returns the square or cube of cells that has about so many {@link #innerNodes}. */
  static Box cells(int dimensions, int degree, long nodes) {
    return cube(dimensions, Math.max(1, Math.round((sideFor(dimensions, nodes) + 1f) / degree)));
  }

  /** Draws a box of about so many points, up to a few times longer than wide. */
  static Box draw(int points, RandomGenerator random) {
    return draw(2 + random.nextInt(2), points, random);
  }

  static Box draw(int dimensions, int points, RandomGenerator random) {
    double[] length = random.doubles(dimensions, 1, 2.5).toArray();
    double volume = Arrays.stream(length).reduce(1, (a, b) -> a * b);
    double unit = StrictMath.pow(points / volume, 1.0 / dimensions);
    return new Box(
        Arrays.stream(length).mapToInt(x -> (int) Math.max(3, Math.round(unit * x))).toArray());
  }

  int dimensions() {
    return side.length;
  }

  int points() {
    return stride(side.length);
  }

  int stride(int axis) {
    int stride = 1;
    for (int before = 0; before < axis; before++) {
      stride *= side[before];
    }
    return stride;
  }

  int coordinate(int point, int axis) {
    return point / stride(axis) % side[axis];
  }

  int[] coordinates(int point) {
    int[] coordinates = new int[side.length];
    for (int axis = 0, rest = point; axis < side.length; rest /= side[axis++]) {
      coordinates[axis] = rest % side[axis];
    }
    return coordinates;
  }

  /** The inverse of {@link #coordinates}. It is linear, so it also turns steps into a distance. */
  int point(int[] coordinates) {
    int point = 0;
    for (int axis = side.length - 1; axis >= 0; axis--) {
      point = point * side[axis] + coordinates[axis];
    }
    return point;
  }

  /** Returns the nodes off the boundary, if each point is a cell with elements of that degree. */
  Box innerNodes(int degree) {
    return new Box(Arrays.stream(side).map(cells -> degree * cells - 1).toArray());
  }

  /** Returns the position along an axis, between 0 and 1. */
  double position(int point, int axis) {
    return (coordinate(point, axis) + 0.5) / side[axis];
  }

  /** Returns the point so many steps along an axis, or -1 outside the box. */
  int moved(int point, int axis, int steps) {
    int to = coordinate(point, axis) + steps;
    return to < 0 || to >= side[axis] ? -1 : point + steps * stride(axis);
  }

  /** Draws a coefficient for each point, constant on blocks of one random size. */
  double[] blocks(double contrast, RandomGenerator random) {
    int size = (int) RandomMatrix.logUniform(1, side[0] / 2.0 + 1, random);
    double[] ofCorner = new double[points()];
    double high = random.nextDouble(0.1, 0.9);
    boolean twoMaterials = random.nextBoolean();
    Arrays.setAll(
        ofCorner,
        _ ->
            twoMaterials
                ? (random.nextDouble() < high ? contrast : 1)
                : RandomMatrix.logUniform(1, contrast, random));
    double[] coefficient = new double[points()];
    for (int point = 0; point < coefficient.length; point++) {
      int corner = point;
      for (int axis = 0; axis < side.length; axis++) {
        corner -= coordinate(point, axis) % size * stride(axis);
      }
      coefficient[point] = ofCorner[corner];
    }
    return coefficient;
  }
}
