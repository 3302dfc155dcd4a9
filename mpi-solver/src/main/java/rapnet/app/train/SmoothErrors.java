package rapnet.app.train;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.Variable;

/** Makes algebraically smooth errors for training, by applying some cycles to random noise. */
final class SmoothErrors {
  private static final int MOST_CYCLES = 30;
  private static final int COLUMNS = SparseOps.COLUMNS;

  private SmoothErrors() {}

  /** Columns of unit norm, each after its own number of cycles. */
  static float[] draw(DifferentiableCycle cycle, int rows, RandomGenerator random) {
    SparseOps ops = new SparseOps(Tape.notRecording());
    float[] error = noise(rows, random);
    int[] cycles = random.ints(COLUMNS, 1, MOST_CYCLES + 1).toArray();
    float[] drawn = new float[error.length];
    int most = Arrays.stream(cycles).max().orElseThrow();
    for (int done = 1; done <= most; done++) {
      Variable next = cycle.reduce(ops, Variable.constant(COLUMNS, error));
      error = next.value();
      normalise(error, ops.squaredNorms(next).value());
      for (int column = 0; column < COLUMNS; column++) {
        for (int i = column; cycles[column] == done && i < error.length; i += COLUMNS) {
          drawn[i] = error[i];
        }
      }
    }
    return drawn;
  }

  static float[] noise(int rows, RandomGenerator random) {
    float[] noise = new float[rows * COLUMNS];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) random.nextGaussian();
    }
    return noise;
  }

  static void normalise(float[] error, float[] squaredNorms) {
    float[] factor = new float[COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
      factor[column] = (float) (1 / Math.sqrt(squaredNorms[column]));
    }
    for (int i = 0; i < error.length; i++) {
      error[i] *= factor[i & (COLUMNS - 1)];
    }
  }
}
