package rapnet.app.gallery;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import rapnet.dist.DistributedMatrix;

/** Positive definite matrices on a box that have positive entries off the diagonal. */
final class RandomElements {
  private RandomElements() {}

  /** A term of a weak form: the factor on one unknown's derivative times another's. */
  @FunctionalInterface
  private interface Material {
    double of(int unknown, int axis, int otherUnknown, int otherAxis);
  }

  /** Multilinear elements for diffusion that is up to 1000 times stronger in one direction. */
  static DistributedMatrix diffusion(int rows, RandomGenerator random) {
    Box box = Box.draw(rows / 2, random);
    double[] direction = random.doubles(box.dimensions(), -1, 1).toArray();
    double excess =
        (RandomMatrix.logUniform(1, 1000, random) - 1)
            / Arrays.stream(direction).map(x -> x * x).sum();
    return assemble(
        box, 1, (_, i, _, j) -> delta(i, j) + excess * direction[i] * direction[j], random);
  }

  /** Multilinear elements for linear elasticity, with the displacements of a node together. */
  static DistributedMatrix elasticity(int rows, RandomGenerator random) {
    int dimensions = 2 + random.nextInt(2);
    // A row has up to 81 entries, so fewer rows make the same work.
    Box box = Box.draw(dimensions, rows / (dimensions * dimensions), random);
    double lame = RandomMatrix.logUniform(0.3, 10, random);
    return assemble(
        box,
        dimensions,
        (a, i, b, j) ->
            lame * delta(a, i) * delta(b, j)
                + delta(a, b) * delta(i, j)
                + delta(a, j) * delta(b, i),
        random);
  }

  /** Second plus fourth differences: from a stencil of fourth order up to a thin plate. */
  static DistributedMatrix highOrder(int rows, RandomGenerator random) {
    Box box = Box.draw(rows, random);
    double bending = RandomMatrix.logUniform(1.0 / 12, 30, random);
    double[] stencil = {2 + 6 * bending, -1 - 4 * bending, bending};
    RandomMatrix system = new RandomMatrix(box.points());
    for (int point = 0; point < box.points(); point++) {
      for (int axis = 0; axis < box.dimensions(); axis++) {
        for (int steps = -2; steps <= 2; steps++) {
          if (box.moved(point, axis, steps) >= 0) {
            system.add(point, box.moved(point, axis, steps), stencil[Math.abs(steps)]);
          }
        }
      }
    }
    return system.matrix();
  }

  /**
   * One face is held, by a penalty or by rows of the identity; now and then there is a mass too.
   */
  private static DistributedMatrix assemble(
      Box box, int unknowns, Material material, RandomGenerator random) {
    int size = unknowns << box.dimensions();
    double[] width = random.doubles(box.dimensions(), 1, 3).toArray();
    double mass = random.nextInt(4) == 0 ? RandomMatrix.logUniform(1e-2, 1e3, random) : 0;
    double[] element = new double[size * size];
    Arrays.setAll(element, at -> entry(at / size, at % size, unknowns, width, material, mass));
    double[] stiffness =
        box.blocks(random.nextBoolean() ? 1 : RandomMatrix.logUniform(1, 1000, random), random);
    boolean penalty = random.nextBoolean();
    RandomMatrix system = new RandomMatrix(box.points() * unknowns);
    IntPredicate held = row -> box.coordinate(row / unknowns, 0) == 0;
    for (int point = 0; point < box.points(); point++) {
      int[] row = rowsOfCell(box, point, unknowns);
      for (int at = 0; at < row.length * size; at++) {
        if (penalty || !(held.test(row[at / size]) || held.test(row[at % size]))) {
          system.add(row[at / size], row[at % size], stiffness[point] * element[at]);
        }
      }
    }
    IntStream.range(0, box.points() * unknowns)
        .filter(held)
        .forEach(row -> system.add(row, row, penalty ? 1e8 : 1));
    return system.perhapsScaled(random);
  }

  /** Of the cell whose lowest corner is that point; none if it would stick out. */
  private static int[] rowsOfCell(Box box, int point, int unknowns) {
    int[] rows = new int[unknowns << box.dimensions()];
    for (int local = 0; local < rows.length; local++) {
      int corner = point;
      for (int axis = 0; axis < box.dimensions() && corner >= 0; axis++) {
        corner = box.moved(corner, axis, ((local / unknowns) >> axis) & 1);
      }
      if (corner < 0) {
        return new int[0];
      }
      rows[local] = corner * unknowns + local % unknowns;
    }
    return rows;
  }

  private static double entry(
      int row, int column, int unknowns, double[] width, Material material, double mass) {
    int one = row / unknowns;
    int other = column / unknowns;
    double sum =
        mass * delta(row % unknowns, column % unknowns) * integral(one, -1, other, -1, width);
    for (int i = 0; i < width.length; i++) {
      for (int j = 0; j < width.length; j++) {
        sum +=
            material.of(row % unknowns, i, column % unknowns, j)
                * integral(one, i, other, j, width);
      }
    }
    return sum;
  }

  /** The mean product of two corners' shape functions, each differentiated along an axis or not. */
  private static double integral(int one, int oneAxis, int other, int otherAxis, double[] width) {
    double product = 1;
    for (int axis = 0; axis < width.length; axis++) {
      int oneEnd = (one >> axis) & 1;
      int otherEnd = (other >> axis) & 1;
      if (axis != oneAxis && axis != otherAxis) {
        product *= oneEnd == otherEnd ? 1.0 / 3 : 1.0 / 6;
      } else {
        product *= axis == oneAxis ? (2 * oneEnd - 1) / width[axis] : 0.5;
        product *= axis == otherAxis ? (2 * otherEnd - 1) / width[axis] : 0.5;
      }
    }
    return product;
  }

  private static int delta(int i, int j) {
    return i == j ? 1 : 0;
  }
}
