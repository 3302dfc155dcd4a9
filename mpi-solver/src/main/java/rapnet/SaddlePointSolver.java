package rapnet;

import java.util.List;
import rapnet.comm.Together;
import rapnet.config.Agreement;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.saddle.SaddleBlocks;
import rapnet.saddle.SaddleSessions;
import rapnet.solve.Session;

/**
 * Solves mixed elasticity and Stokes systems. It is set up once, and solves any number of times.
 *
 * <pre>
 * [ A  B^T ] [ u ]   [ f ]
 * [ B  -C  ] [ p ] = [ g ]
 * </pre>
 *
 * <p>{@code A} is block diagonal, with one scalar block for each direction, and {@code B} has a
 * block for each direction side by side. An iteration runs one multigrid cycle for each velocity
 * and one for the pressure. That works well where {@code B A} is close to {@code A_p B} for some
 * {@code A_p}, as on a staggered grid.
 *
 * <p>A vector holds this rank's rows of each velocity in turn, and then its rows of the pressure.
 */
public final class SaddlePointSolver implements AutoCloseable {
  private final OpenSolver open;
  private final Session session;

  private SaddlePointSolver(OpenSolver open, Session session) {
    this.open = open;
    this.session = session;
  }

  /**
   * Collective. Sets up with {@code A_p = mu B B^T}.
   *
   * @param a for each direction, a square block with a non-zero diagonal
   * @param b for each direction, a block with a column for each row of that direction's {@code a},
   *     and with its rows spread over the ranks like those of {@code c}
   * @param c square, with a row for each pressure; without entries for incompressible flow
   * @param mu the shear modulus or viscosity, if the blocks are scaled as finite differences
   * @throws InvalidInputException on every rank, if the blocks or the options are at fault
   */
  public static SaddlePointSolver setUp(
      List<SparseMatrix> a, List<SparseMatrix> b, SparseMatrix c, double mu, Options options) {
    return OpenSolver.open(
        c.ranks(),
        options,
        open -> {
          SaddleBlocks blocks = new GivenBlocks(a, b, c).distribute();
          Agreement.require(c.ranks().comm(), Double.doubleToLongBits(mu), "mu");
          if (!(mu > 0 && Double.isFinite(mu))) {
            throw new BadInputException("mu must be positive and finite, not " + mu);
          }
          return new SaddlePointSolver(
              open, SaddleSessions.open(open.platform(), open.settings(), blocks, mu));
        });
  }

  /**
   * Collective. As {@link #setUp(List, List, SparseMatrix, double, Options)}, with the caller's own
   * {@code A_p}: the operator of {@code A} discretised on the pressures, shaped and spread like
   * {@code c}.
   */
  public static SaddlePointSolver setUp(
      List<SparseMatrix> a,
      List<SparseMatrix> b,
      SparseMatrix c,
      SparseMatrix ap,
      Options options) {
    GivenBlocks given = new GivenBlocks(a, b, c);
    return OpenSolver.open(
        c.ranks(),
        options,
        open -> {
          SaddleBlocks blocks = given.distribute();
          DistributedMatrix commuted = given.onPressures(ap, "ap");
          return new SaddlePointSolver(
              open, SaddleSessions.open(open.platform(), open.settings(), blocks, _ -> commuted));
        });
  }

  /**
   * Collective. Solves from a zero guess, and leaves the right-hand side as it is. Check the
   * result's reason: a solve that does not converge throws nothing.
   *
   * @throws InvalidInputException on every rank, if any rank's part is not finite or has the wrong
   *     length
   * @throws IllegalStateException if the solver or its ranks are closed
   */
  public synchronized Result solve(double[] rightSide) {
    double[][] b = {open.call(() -> Together.get(open.ranks().comm(), () -> checked(rightSide)))};
    return open.solve(session, b, null).getFirst();
  }

  /** Collective. Ends the solver's threads. A second call does nothing. */
  @Override
  public void close() {
    open.close();
  }

  /** The whole system's row numbers mean nothing to the caller, so this names places by rank. */
  private double[] checked(double[] rightSide) {
    int rank = open.ranks().rank();
    if (rightSide.length != session.rows().owned()) {
      throw new BadInputException(
          "the right-hand side has %d entries on rank %d, which owns %d velocities and pressures"
              .formatted(rightSide.length, rank, session.rows().owned()));
    }
    for (int row = 0; row < rightSide.length; row++) {
      if (!Double.isFinite(rightSide[row])) {
        throw new BadInputException(
            "the right-hand side is %s at index %d on rank %d"
                .formatted(rightSide[row], row, rank));
      }
    }
    return rightSide;
  }
}
