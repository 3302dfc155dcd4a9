package rapnet.app.gallery;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import rapnet.dist.DistributedMatrix;

/** Finite volumes on a box with random coefficients, each of whose faces is held or free. */
final class RandomVolumes {
  private final Box box;
  private final RandomGenerator random;
  private final RandomMatrix system;

  /** For each axis and cell along it. */
  private final double[][] width;

  private RandomVolumes(int rows, RandomGenerator random) {
    this.random = random;
    box = Box.draw(rows, random);
    system = new RandomMatrix(box.points());
    width = new double[box.dimensions()][];
    Arrays.setAll(width, axis -> DoubleStream.generate(() -> 1).limit(box.side()[axis]).toArray());
  }

  /** Diffusion through materials that differ by up to 1e4. */
  static DistributedMatrix jumps(int rows, RandomGenerator random) {
    RandomVolumes volumes = new RandomVolumes(rows, random);
    return volumes.diffusion(RandomMatrix.logUniform(3, 1e4, random));
  }

  /** Diffusion on flat cells, which may grow along each axis. */
  static DistributedMatrix stretched(int rows, RandomGenerator random) {
    RandomVolumes volumes = new RandomVolumes(rows, random);
    for (double[] cells : volumes.width) {
      double first = RandomMatrix.logUniform(1, 20, random);
      double growth = random.nextBoolean() ? 1 : RandomMatrix.logUniform(0.03, 30, random);
      Arrays.setAll(cells, cell -> first * StrictMath.pow(growth, (double) cell / cells.length));
    }
    return volumes.diffusion(random.nextBoolean() ? 1 : RandomMatrix.logUniform(1, 100, random));
  }

  /** Diffusion, and upwinded transport by a wind and an eddy. */
  static DistributedMatrix convection(int rows, RandomGenerator random) {
    RandomVolumes volumes = new RandomVolumes(rows, random);
    volumes.diffuse(random.nextBoolean() ? 1 : RandomMatrix.logUniform(1, 100, random), true);
    volumes.transport(RandomMatrix.logUniform(0.03, 50, random));
    return volumes.system.matrix();
  }

  private DistributedMatrix diffusion(double contrast) {
    boolean held = random.nextInt(4) > 0;
    diffuse(contrast, held);
    if (random.nextInt(5) == 0) {
      double reaction = RandomMatrix.logUniform(1e-4, 1, random);
      IntStream.range(0, box.points()).forEach(cell -> system.add(cell, cell, reaction));
    }
    return held ? system.perhapsScaled(random) : system.matrix();
  }

  private void diffuse(double contrast, boolean held) {
    double[] conductivity = box.blocks(contrast, random);
    int heldFaces = held ? 1 + random.nextInt((1 << (2 * box.dimensions())) - 1) : 0;
    for (int cell = 0; cell < box.points(); cell++) {
      double volume = 1;
      for (int axis = 0; axis < box.dimensions(); axis++) {
        volume *= width(cell, axis);
      }
      for (int axis = 0; axis < box.dimensions(); axis++) {
        double area = volume / width(cell, axis);
        double resistance = width(cell, axis) / conductivity[cell];
        for (int end = 0; end < 2; end++) {
          int other = box.moved(cell, axis, 2 * end - 1);
          if (other > cell) {
            system.link(
                cell, other, 2 * area / (resistance + width(other, axis) / conductivity[other]));
          } else if (other < 0 && ((heldFaces >> (2 * axis + end)) & 1) == 1) {
            system.add(cell, cell, 2 * area / resistance);
          }
        }
      }
    }
  }

  private void transport(double speed) {
    double[] wind = random.doubles(box.dimensions(), -1, 1).toArray();
    double eddy = random.nextBoolean() ? 0 : random.nextDouble(8);
    for (int cell = 0; cell < box.points(); cell++) {
      for (int axis = 0; axis < box.dimensions(); axis++) {
        double turning = axis > 1 ? 0 : (1 - 2 * axis) * (box.position(cell, 1 - axis) - 0.5);
        double velocity = speed * (wind[axis] + eddy * turning);
        int upwind = box.moved(cell, axis, velocity > 0 ? -1 : 1);
        system.add(cell, cell, Math.abs(velocity));
        if (upwind >= 0) {
          system.add(cell, upwind, -Math.abs(velocity));
        }
      }
    }
  }

  private double width(int cell, int axis) {
    return width[axis][box.coordinate(cell, axis)];
  }
}
