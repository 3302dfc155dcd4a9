package rapnet.analysis;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;

/**
 * The zeros that a matrix stores. Set-up assumes that a symmetric matrix has a symmetric pattern,
 * so the zeros are dropped if they make the pattern nonsymmetric.
 *
 * @param stored the matrix with its zeros
 * @param kept the positions of its nonzero entries
 */
public record StoredZeros(DistributedMatrix stored, int[] kept) {
  public static StoredZeros of(DistributedMatrix matrix) {
    double[] value = matrix.local().value();
    return new StoredZeros(
        matrix,
        IntStream.range(0, matrix.local().entries()).filter(at -> value[at] != 0).toArray());
  }

  /** Collective. */
  static boolean existIn(DistributedMatrix matrix) {
    return matrix.comm().any(holdsZero(matrix.local()));
  }

  /** The matrix without its stored zeros, on the same halo. */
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

  /** Collective. Drops the same positions from new values. Empty if one of them is nonzero. */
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
