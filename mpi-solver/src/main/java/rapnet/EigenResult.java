package rapnet;

import java.util.List;
import rapnet.eigen.Eigenpairs;

/**
 * Eigenpairs in ascending order, and how their search ended. All but the vectors is the same on
 * every rank. Nothing here is collective, and arrays are copies.
 */
public final class EigenResult {
  private final Eigenpairs found;

  private final String backend;

  EigenResult(Eigenpairs found, String backend) {
    this.backend = backend;
    this.found = found;
  }

  /** The eigenvalues. */
  public double[] values() {
    return found.values();
  }

  /** This rank's rows of the orthonormal eigenvectors, by pair and then by row. */
  public double[][] vectors() {
    return found.pairs().stream().map(pair -> pair.vector().clone()).toArray(double[][]::new);
  }

  /** Each pair's 2-norm of {@code A x - value x}, recomputed from it in double precision. */
  public double[] residuals() {
    return found.residuals();
  }

  /** Whether every residual meets the tolerance, as {@link EigenSolver} defines it. */
  public boolean converged() {
    return found.result().converged();
  }

  /** Why the search ended. */
  public StopReason reason() {
    return Result.publicReason(found.result().reason());
  }

  /** The most applications of the preconditioner to any one vector. */
  public int iterations() {
    return found.result().iterations();
  }

  /** Where the preconditioner ran: {@code cpu} or {@code tornado}. */
  public String backend() {
    return backend;
  }

  /** A sentence for each change of the solver's preconditioner or of its back end. */
  public List<String> fallbacks() {
    return found.result().fallbacks();
  }

  /** One line for a log. Its wording may change. */
  @Override
  public String toString() {
    return "%d eigenpairs: %s after %d iterations"
        .formatted(found.pairs().size(), found.result().reason().label(), iterations());
  }
}
