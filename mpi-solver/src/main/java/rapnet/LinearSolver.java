package rapnet;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rapnet.analysis.InputChecks;
import rapnet.comm.Communicator;
import rapnet.config.Agreement;
import rapnet.fault.BadInputException;
import rapnet.solve.Purpose;
import rapnet.solve.Session;
import rapnet.solve.Setup;

/**
 * Solves {@code A x = b} for a square matrix. It is set up once, and solves any number of times.
 *
 * <p>A vector holds this rank's rows. Every method but {@link #toString} is collective. Threads may
 * share a solver on {@link Ranks#single()}, and then take turns. A method that throws {@link
 * InvalidInputException} does so on every rank, and leaves the solver as it was.
 */
public final class LinearSolver implements AutoCloseable {
  private final OpenSolver open;
  private final Session session;

  private LinearSolver(OpenSolver open, SparseMatrix matrix) {
    this.open = open;
    session =
        Session.open(
            open.platform(),
            open.settings(),
            matrix.square(),
            matrix.modes(),
            Purpose.CHANGING_MATRIX);
  }

  /** Sets up with {@link Options#defaults()}. */
  public static LinearSolver setUp(SparseMatrix matrix) {
    return setUp(matrix, Options.defaults());
  }

  /**
   * Builds the preconditioner.
   *
   * @throws InvalidInputException if the matrix is not square or has a coupled row without a
   *     diagonal, or if the options are at fault
   */
  public static LinearSolver setUp(SparseMatrix matrix, Options options) {
    return OpenSolver.open(matrix.ranks(), options, open -> new LinearSolver(open, matrix));
  }

  /** Solves from a zero guess. Check the result: a solve that does not converge throws nothing. */
  public Result solve(double[] rightSide) {
    return solveBlock(new double[][] {rightSide}, null).getFirst();
  }

  /** Solves from a guess, which it leaves as it is. */
  public Result solve(double[] rightSide, double[] guess) {
    return solveBlock(new double[][] {rightSide}, new double[][] {guess}).getFirst();
  }

  /**
   * Solves for many right-hand sides, each of which stops by itself. From five on, that is quicker
   * than one by one.
   */
  public List<Result> solve(double[][] rightSides) {
    return solveBlock(rightSides, null);
  }

  /** As {@link #solve(double[][])}, with a guess for each. */
  public List<Result> solve(double[][] rightSides, double[][] guesses) {
    return solveBlock(rightSides, Objects.requireNonNull(guesses));
  }

  /**
   * Applies one multigrid cycle, for use in the caller's own iteration. Until the next refresh or
   * rebuild it is one fixed linear operator, which is symmetric if the matrix is. The two arrays
   * may be the same.
   *
   * @throws InvalidInputException if a length is wrong, or if a family's model would make the cycle
   *     of a symmetric matrix nonsymmetric
   */
  public void precondition(double[] residual, double[] correction) {
    precondition(new double[][] {residual}, new double[][] {correction});
  }

  /** As {@link #precondition(double[], double[])}, for many vectors. */
  public synchronized void precondition(double[][] residuals, double[][] corrections) {
    open.call(
        () -> {
          InputChecks.requireShape(
              session.rows(), residuals, "residual", corrections, "correction");
          session.precondition(residuals, corrections);
          return true;
        });
  }

  /**
   * Goes on with another matrix on the same ranks, such as one from {@link
   * SparseMatrix#withValues}.
   *
   * @return what was done. A refresh becomes a rebuild if the method does not suit the new values,
   *     as when the matrix has ceased to be symmetric. So does keeping, if a symmetric matrix
   *     stored zeros without a mirror image, and one of its zeros now has a value
   * @throws InvalidInputException if the pattern or the order of its entries has changed, and the
   *     preconditioner is to be kept or refreshed
   */
  public synchronized Reuse update(SparseMatrix changed, Reuse reuse) {
    return open.call(
        () -> {
          Communicator comm = open.ranks().comm();
          Agreement.require(comm, reuse.name().hashCode(), "the degree of reuse");
          if (comm.any(!changed.ranks().equals(open.ranks()))) {
            throw new BadInputException("the matrix and the solver were made on different Ranks");
          }
          return session.update(changed.square(), changed.modes(), reuse);
        });
  }

  /** The method and the levels, in one line for a log. Its wording may change. Not collective. */
  @Override
  public synchronized String toString() {
    Setup setup = session.solver().setup();
    return String.format(
        Locale.ROOT,
        "%s on %d rows: %d levels, operator complexity %.2f",
        setup.plan().describe(),
        session.rows().total(),
        setup.preconditioner().levels().size(),
        setup.preconditioner().operatorComplexity());
  }

  /** Ends the solver's threads, and frees its buffers. A second call does nothing. */
  @Override
  public synchronized void close() {
    session.close();
    open.close();
  }

  private synchronized List<Result> solveBlock(
      double[][] rightSides, double @Nullable [][] guesses) {
    return open.solve(session, rightSides, guesses);
  }
}
