package rapnet.eigen;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.random.RandomBits;

/** Starting vectors that follow the user's row numbers, and so are the same on any ranks. */
final class StartingVectors {
  // Enough to make repeated or null guesses independent, and too little to spoil good ones.
  private static final double NOISE_IN_A_GUESS = 1e-11;
  // Rows up to this many times the smallest start at full size.
  private static final double UNDAMPED = 1e3;

  private StartingVectors() {}

  /** Uniform between -1 and 1. */
  static double[] noise(long[] userRows, int column) {
    long key = RandomBits.at(0, column);
    double[] noise = new double[userRows.length];
    for (int row = 0; row < noise.length; row++) {
      noise[row] = 0x1p-63 * (double) RandomBits.at(key, userRows[row]);
    }
    return noise;
  }

  /** Collective. The guesses, and after them random vectors. */
  static Block of(Eigenproblem problem, Operator operator, double[][] guesses, int columns) {
    Communicator comm = problem.rows().comm();
    double[] norm = problem.rowNorm();
    double least = problem.leastRowNorm();
    // Huge rows, such as penalties, would otherwise swamp the Ritz values and the residuals.
    double[] damping =
        Arrays.stream(norm)
            .map(size -> size > 0 ? Math.min(1, UNDAMPED * (least / size)) : 1)
            .toArray();
    return operator.upload(
        columns,
        column -> {
          double[] vector = noise(problem.given().labels(), column);
          double largest = column < guesses.length ? largest(comm, guesses[column]) : 0;
          for (int row = 0; row < vector.length; row++) {
            vector[row] *= damping[row];
            if (largest > 0) {
              vector[row] = guesses[column][row] / largest + NOISE_IN_A_GUESS * vector[row];
            }
          }
          return vector;
        });
  }

  private static double largest(Communicator comm, double[] vector) {
    return comm.reduce(Arrays.stream(vector).map(Math::abs).max().orElse(0), Reduction.MAX);
  }
}
