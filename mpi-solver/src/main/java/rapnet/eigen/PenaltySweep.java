package rapnet.eigen;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import rapnet.analysis.PenaltyRows;
import rapnet.analysis.RowSummary;
import rapnet.backend.Backend;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;

/**
 * A Jacobi sweep over the penalty rows. Their errors dominate the residual, yet have too little
 * energy for a Rayleigh-Ritz step to see.
 *
 * @param inverse the inverses of their diagonal entries, and zero in other rows
 * @param highestValue the eigenvalue up to which that is accurate
 * @param separatedRows their number if they dwarf all other rows and so give the top eigenvalues;
 *     else zero
 */
record PenaltySweep(Backend.Diagonal inverse, double highestValue, long separatedRows) {
  // One sweep is exact only for a row whose diagonal outweighs its coupling this far.
  private static final double CONTRAST = 1e8;
  private static final double FAR_BELOW = 1e-4;

  /** Collective. Empty if there are no such rows. */
  static Optional<PenaltySweep> of(
      Eigenproblem problem, double scale, Function<double[], Backend.Diagonal> pack) {
    Optional<PenaltyRows> penalties = problem.analysis().penalties();
    if (problem.normalised() || penalties.isEmpty()) {
      return Optional.empty();
    }
    RowSummary summary = problem.given().summary();

    double[] inverse = new double[problem.rows().owned()];
    double others = 0;
    for (int row = 0; row < inverse.length; row++) {
      double diagonal = summary.diagonal()[row];
      boolean pinned =
          penalties.get().contains(row) && diagonal / CONTRAST > summary.coupling()[row];
      inverse[row] = pinned ? 1 / (scale * diagonal) : 0;
      others = Math.max(others, pinned ? 0 : scale * summary.norm(row));
    }
    Communicator comm = problem.rows().comm();
    double largest = comm.reduce(Arrays.stream(inverse).max().orElse(0), Reduction.MAX);
    if (largest == 0) {
      return Optional.empty();
    }
    long count = comm.reduce(Arrays.stream(inverse).filter(one -> one > 0).count(), Reduction.SUM);
    boolean separated = CONTRAST * largest * comm.reduce(others, Reduction.MAX) < 1;
    return Optional.of(
        new PenaltySweep(pack.apply(inverse), FAR_BELOW / largest, separated ? count : 0));
  }

  /** One Jacobi sweep over these rows of a panel, whose columns have those Ritz values. */
  void relax(Workspace work, double[] values, Vector residual, Vector vectors, Vector spare) {
    double[] step =
        Arrays.stream(values).map(value -> Math.abs(value) < highestValue ? -1 : 0).toArray();
    work.weigh(inverse, residual, spare);
    work.combine(step, spare, Operator.ONES, vectors);
  }
}
