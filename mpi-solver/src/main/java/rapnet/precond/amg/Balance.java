package rapnet.precond.amg;

import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Factors on the owned rows and columns of a nonsymmetric matrix, after which both nearly sum to
 * zero. Constants are then its smooth vectors on either side, and its symmetric part is a Laplacian
 * that aggregation understands (Notay, 2010). The factors need only be right between neighbours, so
 * a few Jacobi sweeps on the matrix and on its transpose find them.
 */
public record Balance(double[] left, double[] right) {
  private static final int SWEEPS = 2;
  private static final double DAMPING = 0.7;
  private static final int STEPS = 1 << 10;
  private static final int BLOCK_ROWS = 2048;

  /**
   * Collective. The left factors carry the diagonal's signs.
   *
   * @param finest whether the user may have scaled the rows or the columns in any way
   */
  static Balance of(
      Workers workers,
      DistributedMatrix matrix,
      DistributedMatrix transposed,
      double[] diagonal,
      boolean finest) {
    double[] signs = new double[diagonal.length];
    double[] ones = new double[diagonal.length];
    Arrays.setAll(signs, row -> diagonal[row] < 0 ? -1 : 1);
    Arrays.fill(ones, 1);
    return new Balance(
        smoothed(workers, transposed, diagonal, signs, finest),
        smoothed(workers, matrix, diagonal, ones, finest));
  }

  public Balance transposed() {
    return new Balance(right, left);
  }

  /** Collective. {@code diag(left) matrix diag(right)}. */
  public DistributedMatrix applyTo(Workers workers, DistributedMatrix matrix) {
    return matrix.scaled(workers, left, right);
  }

  /**
   * Rows that were scaled at random would leave spikes that no few sweeps remove. So the sweeps
   * start from the inverse diagonal instead, if that is the smoother vector.
   */
  private static double[] smoothed(
      Workers workers, DistributedMatrix matrix, double[] diagonal, double[] start, boolean tries) {
    Sweep best = Sweep.from(workers, matrix, diagonal, start);
    if (tries && best.change() > STEPS / 16 * matrix.rows().total()) {
      Sweep other = Sweep.from(workers, matrix, diagonal, over(matrix, start, diagonal));
      best = 2 * other.change() < best.change() ? other : best;
    }
    for (int sweep = 1; sweep < SWEEPS; sweep++) {
      best = Sweep.from(workers, matrix, diagonal, best.vector());
    }
    return best.vector();
  }

  /** Collective. The quotients, times a power of two that keeps them near one. */
  private static double[] over(DistributedMatrix matrix, double[] start, double[] diagonal) {
    long exponents =
        Arrays.stream(diagonal).mapToLong(entry -> entry == 0 ? 0 : Math.getExponent(entry)).sum();
    int typical = (int) (matrix.comm().reduce(exponents, Reduction.SUM) / matrix.rows().total());
    double[] quotient = new double[start.length];
    Arrays.setAll(
        quotient,
        row -> diagonal[row] == 0 ? 1 : Math.scalb(start[row], typical) / Math.abs(diagonal[row]));
    return quotient;
  }

  /**
   * A vector after one sweep, which changes no sign.
   *
   * @param change the sum of its entries' relative changes. It counts whole steps, so that it does
   *     not depend on the partition
   */
  private record Sweep(double[] vector, long change) {
    static Sweep from(
        Workers workers, DistributedMatrix matrix, double[] diagonal, double[] before) {
      CsrMatrix local = matrix.local();
      double[] x = matrix.halo().extend(before);
      double[] after = new double[before.length];
      LongAdder change = new LongAdder();
      workers.forEachBlock(
          after.length,
          BLOCK_ROWS,
          (from, to, _) -> {
            long steps = 0;
            for (int row = from; row < to; row++) {
              double excess =
                  diagonal[row] == 0 ? 0 : local.multiplyRow(row, x) / (diagonal[row] * x[row]);
              after[row] = x[row] * (1 - DAMPING * (excess < 1 ? excess : 1));
              steps += Math.min(STEPS, (int) (STEPS * Math.abs(excess)));
            }
            change.add(steps);
          });
      return new Sweep(after, matrix.comm().reduce(change.sum(), Reduction.SUM));
    }
  }
}
