package rapnet.precond.amg;

/** The smoothers that a plan can name, and how each is built on a level. */
public enum SmootherKind {
  /** The paper's smoother: Jacobi damped by 0.6, or with a network's weights if there are any. */
  DAMPED_JACOBI,
  /** Weights below 2 over the row's l1 norm, which converge on any positive definite matrix. */
  L1_JACOBI,
  /** Two such sweeps, of which the first overshoots what the second damps. */
  PAIRED_JACOBI,
  /** The standard network's, unless that is not definite on a level. */
  LEARNED,
  /** Chebyshev on the finest level, with the sweeps as its degree, and one l1 sweep on others. */
  CHEBYSHEV,
  /** Chebyshev on every level. */
  POLYNOMIAL,
  /** Jacobi with the inverse of each node's block. */
  BLOCK_JACOBI,
  /** A sparse approximate inverse. */
  SPAI;

  /** Collective. */
  Smoother build(Smoother.Site site) {
    return switch (this) {
      case DAMPED_JACOBI -> Jacobi.damped(site);
      case L1_JACOBI -> Jacobi.l1(site, site.sweeps());
      case PAIRED_JACOBI -> Jacobi.paired(site);
      case LEARNED -> site.isCoarsest() ? Jacobi.paired(site) : SparseSmoother.checked(site);
      case CHEBYSHEV -> Chebyshev.onFinestLevel(site);
      case POLYNOMIAL -> Chebyshev.onEveryLevel(site);
      case BLOCK_JACOBI -> ApproximateInverse.ofNodes(site);
      case SPAI -> ApproximateInverse.sparse(site);
    };
  }
}
