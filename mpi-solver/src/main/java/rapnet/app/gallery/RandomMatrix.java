package rapnet.app.gallery;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import rapnet.comm.SingleProcess;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.dist.Triplets;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** A matrix on one rank that is being drawn at random. */
final class RandomMatrix {
  private static final int MOST_ENTRIES = 400_000;

  private final int rows;
  private final Triplets entries = new Triplets();

  RandomMatrix(int rows) {
    this.rows = rows;
  }

  /** Draws a number whose logarithm is uniform. */
  static double logUniform(double least, double most, RandomGenerator random) {
    return least * StrictMath.pow(most / least, random.nextDouble());
  }

  /** Returns fewer rows where long ones would make a draw, and a step of training, too costly. */
  static int affordable(int rows, int entriesPerRow) {
    return Math.min(rows, MOST_ENTRIES / entriesPerRow);
  }

  void add(int row, int column, double value) {
    entries.add(row, column, value);
  }

  /** Adds an edge of a graph Laplacian. */
  void link(int one, int other, double weight) {
    add(one, one, weight);
    add(other, other, weight);
    add(one, other, -weight);
    add(other, one, -weight);
  }

  DistributedMatrix matrix() {
    RowLayout layout = RowLayout.even(new SingleProcess(), rows);
    return Assembly.fromTriplets(Workers.SERIAL, layout, layout, entries);
  }

  /**
   * Now and then scales both sides to a unit diagonal, as users do. That takes the constants out of
   * the near null space. The matrix must be regular.
   */
  DistributedMatrix perhapsScaled(RandomGenerator random) {
    DistributedMatrix matrix = matrix();
    if (random.nextInt(8) > 0) {
      return matrix;
    }
    CsrMatrix local = matrix.local();
    double[] scale = new double[rows];
    Arrays.setAll(scale, row -> 1 / Math.sqrt(local.value()[local.find(row, row)]));
    double[] value = local.value().clone();
    for (int row = 0; row < rows; row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        value[entry] *= scale[row] * scale[local.column()[entry]];
      }
    }
    return matrix.withValues(value);
  }
}
