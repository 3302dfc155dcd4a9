package rapnet;

import rapnet.config.Agreement;
import rapnet.eigen.EigenSession;
import rapnet.eigen.Eigenpairs;

/**
 * Finds the smallest eigenpairs of a symmetric matrix, by LOBPCG with a multigrid preconditioner.
 * It is set up once, and asked any number of times.
 *
 * <p>A pair has converged once the 2-norm of {@code A x - value x}, for its unit vector, is at most
 * the {@linkplain Options#withTolerance tolerance} times the largest magnitude among the returned
 * eigenvalues, or at most the absolute tolerance. Rounding may forbid the first where those are
 * tiny. So it is also enough to reach the lesser of 1e-13 and the tolerance, times the norm of x
 * with each entry multiplied by its row's 1-norm.
 *
 * <p>Of the {@link Options}, those for Krylov methods and a preconditioner applied alone have no
 * effect. A listener hears of each pair that is iterated on, which a graph's zero modes are not.
 *
 * <p>A vector holds this rank's rows. Every method is collective. One that throws {@link
 * InvalidInputException} does so on every rank, and leaves the solver usable.
 */
public final class EigenSolver implements AutoCloseable {
  private final OpenSolver open;
  private final EigenSession session;

  private EigenSolver(OpenSolver open, SparseMatrix matrix, boolean normalised) {
    this.open = open;
    Agreement.require(open.ranks().comm(), normalised ? 1 : 0, "the choice to normalise");
    session =
        new EigenSession(
            open.platform(), open.settings(), matrix.square(), matrix.modes(), normalised);
  }

  /** Sets up with {@link Options#defaults()}. */
  public static EigenSolver setUp(SparseMatrix matrix) {
    return setUp(matrix, Options.defaults());
  }

  /**
   * Builds the preconditioner.
   *
   * @throws InvalidInputException if the matrix is not symmetric, or if the options are at fault
   */
  public static EigenSolver setUp(SparseMatrix matrix, Options options) {
    return start(matrix, options, false);
  }

  /**
   * Sets up for {@code D^-1/2 A D^-1/2}, where D is the diagonal of A. Given a graph's Laplacian,
   * that is its normalised Laplacian. An empty row stays empty.
   *
   * @throws InvalidInputException as {@link #setUp}, or if another row's diagonal is not positive
   */
  public static EigenSolver setUpNormalised(SparseMatrix matrix, Options options) {
    return start(matrix, options, true);
  }

  /**
   * The lowest eigenpairs, with multiple ones repeated and negative ones first. Check the result: a
   * run that does not converge throws nothing.
   *
   * @param guesses any number of vectors to start from, which it leaves as they are
   * @throws InvalidInputException if the count is not from 1 to the number of rows, or if a guess
   *     has the wrong length or is not finite
   */
  public EigenResult smallest(int count, double[]... guesses) {
    return find(count, false, guesses);
  }

  /**
   * As {@link #smallest}, without the eigenvalues that are zero to rounding. A graph's Laplacian
   * has one for each connected part, and skipping those costs nothing.
   *
   * @throws InvalidInputException also if there are not that many other eigenvalues
   */
  public EigenResult smallestNonzero(int count, double[]... guesses) {
    return find(count, true, guesses);
  }

  /** Ends the solver's threads. A second call does nothing. */
  @Override
  public synchronized void close() {
    open.close();
  }

  private static EigenSolver start(SparseMatrix matrix, Options options, boolean normalised) {
    return OpenSolver.open(
        matrix.ranks(), options, open -> new EigenSolver(open, matrix, normalised));
  }

  private synchronized EigenResult find(int count, boolean skipsZeros, double[][] guesses) {
    return open.iterate(
        rule -> {
          Agreement.require(
              open.ranks().comm(), 2L * count + (skipsZeros ? 1 : 0), "the wanted eigenpairs");
          Eigenpairs found = session.smallest(count, skipsZeros, guesses, rule);
          return new EigenResult(found, open.platform().backend().name());
        });
  }
}
