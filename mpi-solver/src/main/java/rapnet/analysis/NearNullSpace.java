package rapnet.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.comm.Reduction;
import rapnet.sparse.CsrMatrix;

/**
 * The vectors that a matrix nearly maps to zero, which smoothing cannot reduce and the coarse
 * levels must therefore hold: for elasticity, the rigid-body modes.
 *
 * @param blockSize how many consecutive rows of the user's matrix are one node
 * @param vectors by vector and owned row of the finest level; they may depend on one another
 */
public record NearNullSpace(int blockSize, double[][] vectors) {
  private static final double SAME_VALUE = 1e-6;

  /**
   * Vectors too few to hold more than the translations get those added: one constant for each
   * unknown of a node. So rotations alone will do, as hypre takes them.
   */
  public static NearNullSpace completed(Level level, int blockSize, double[][] given) {
    if (given.length > blockSize || (blockSize == 1 && given.length == 1)) {
      return new NearNullSpace(blockSize, given);
    }
    long[] labels = level.labels();
    double[][] vectors = new double[blockSize + given.length][];
    for (int unknown = 0; unknown < blockSize; unknown++) {
      vectors[unknown] = new double[labels.length];
      for (int row = 0; row < labels.length; row++) {
        vectors[unknown][row] = labels[row] % blockSize == unknown ? 1 : 0;
      }
    }
    System.arraycopy(given, 0, vectors, blockSize, given.length);
    return new NearNullSpace(blockSize, vectors);
  }

  /** Collective. Whether some vector is not a constant on each connected part. */
  public static boolean variesWithinParts(Level level, double[][] vectors) {
    CsrMatrix local = level.matrix().local();
    for (double[] owned : vectors) {
      double[] vector = level.matrix().halo().extend(owned);
      double largest =
          level.comm().reduce(Arrays.stream(owned).map(Math::abs).max().orElse(0), Reduction.MAX);
      boolean varies = false;
      for (int row = 0; row < local.rows() && !varies; row++) {
        for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
          double step = Math.abs(vector[row] - vector[local.column()[entry]]);
          varies |= local.value()[entry] != 0 && step > SAME_VALUE * largest;
        }
      }
      if (level.comm().any(varies)) {
        return true;
      }
    }
    return false;
  }

  /** Collective. Whether every coupled row is non-zero in some vector. */
  public boolean covers(Level level) {
    return !level
        .comm()
        .any(
            IntStream.range(0, level.labels().length)
                .filter(row -> !level.summary().isDecoupled(row))
                .anyMatch(row -> Arrays.stream(vectors).allMatch(vector -> vector[row] == 0)));
  }
}
