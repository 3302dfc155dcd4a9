package rapnet.amg;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * The zeros that a matrix stores. Set-up takes a symmetric matrix's pattern for symmetric too, so
 * they must go if one of them has no mirror image.
 *
 * @param stored the matrix with them
 * @param kept where it has its other entries
 */
public record StoredZeros(DistributedMatrix stored, int[] kept) {
  public static StoredZeros of(DistributedMatrix matrix) {
    double[] value = matrix.local().value();
    return new StoredZeros(
        matrix,
        IntStream.range(0, matrix.local().entries()).filter(at -> value[at] != 0).toArray());
  }

  /** Collective. The level without its zeros, if only they keep it from being symmetric. */
  public static Optional<Level> symmetricWithout(Workers workers, Level level) {
    if (level.symmetric() || !level.comm().any(holdsZero(level.matrix().local()))) {
      return Optional.empty();
    }
    return Optional.of(Level.finest(workers, of(level.matrix()).dropped(), level.labels()))
        .filter(Level::symmetric);
  }

  /** The matrix without them, on the same halo. */
  public DistributedMatrix dropped() {
    CsrMatrix local = stored.local();
    int[] start = new int[local.rows() + 1];
    int[] column = new int[kept.length];
    int at = 0;
    for (int row = 0; row < local.rows(); row++) {
      for (; at < kept.length && kept[at] < local.rowStart()[row + 1]; at++) {
        column[at] = local.column()[kept[at]];
      }
      start[row + 1] = at;
    }
    double[] value = Permutations.select(local.value(), kept);
    return new DistributedMatrix(
        stored.rows(), stored.halo(), new CsrMatrix(local.columns(), start, column, value));
  }

  /** Collective. New values without those in the zeros' places, unless one of them is needed. */
  public Optional<double[]> droppedFrom(double[] values) {
    double[] rest = Permutations.select(values, kept);
    boolean filled = nonzeros(rest, rest.length) < nonzeros(values, stored.local().entries());
    return stored.comm().any(filled) ? Optional.empty() : Optional.of(rest);
  }

  private static long nonzeros(double[] values, int count) {
    return Arrays.stream(values, 0, count).filter(value -> value != 0).count();
  }

  private static boolean holdsZero(CsrMatrix matrix) {
    double[] value = matrix.value();
    int entries = matrix.entries();
    int at = 0;
    while (at < entries && value[at] != 0) {
      at++;
    }
    return at < entries;
  }
}
