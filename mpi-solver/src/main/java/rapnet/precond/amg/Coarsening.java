package rapnet.precond.amg;

/** How the aggregates, the transfer operators and the coarse operator are formed. */
public enum Coarsening {
  /** Plain (unsmoothed) aggregation, with the piecewise constant tentative prolongator. */
  PLAIN(0.5),
  /**
   * Plain aggregation with a higher strength threshold. The aggregates are smaller and follow an
   * anisotropy more closely, which saves more iterations than the larger levels cost.
   */
  SELECTIVE(0.8),
  /** The default: {@link StandardHierarchy}. */
  STANDARD(0.5),
  /**
   * The same, with the tentative prolongator on the finest level, where the Galerkin product would
   * take longer than one solve. The higher threshold there makes up for some of the loss.
   */
  QUICK(0.65),
  /** Smoothed aggregation, with the Galerkin coarse operator. */
  SMOOTHED(0.5),
  /** Smoothed aggregation, with the coarse operator sparsified to the plain one's pattern. */
  SPARSIFIED(0.5),
  /** Smoothed aggregation of whole nodes with a near-null space: {@link NodalHierarchy}. */
  NODAL(0.15);

  private final double threshold;

  Coarsening(double threshold) {
    this.threshold = threshold;
  }

  /** An entry is strong if it reaches this fraction of the strongest entry in its row. */
  double threshold() {
    return threshold;
  }

  boolean isPlain() {
    return this == PLAIN || this == SELECTIVE;
  }
}
