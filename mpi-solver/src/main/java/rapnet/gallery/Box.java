package rapnet.gallery;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A box of grid points in two or three dimensions, numbered along the first axis first. */
record Box(int[] side) {
  /** Of about so many points, and up to a few times longer than wide. */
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

  /** Between 0 and 1. */
  double position(int point, int axis) {
    return (coordinate(point, axis) + 0.5) / side[axis];
  }

  /** The point so many steps along an axis, or -1 outside the box. */
  int moved(int point, int axis, int steps) {
    int to = coordinate(point, axis) + steps;
    return to < 0 || to >= side[axis] ? -1 : point + steps * stride(axis);
  }

  /** A coefficient for each point, constant on blocks of one random size. */
  double[] blocks(double contrast, RandomGenerator random) {
    int size = (int) Sketch.between(1, side[0] / 2.0 + 1, random);
    double[] ofCorner = new double[points()];
    double high = random.nextDouble(0.1, 0.9);
    boolean twoMaterials = random.nextBoolean();
    Arrays.setAll(
        ofCorner,
        _ ->
            twoMaterials
                ? (random.nextDouble() < high ? contrast : 1)
                : Sketch.between(1, contrast, random));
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
