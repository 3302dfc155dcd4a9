package rapnet.amg;

/** How rows become aggregates, transfers and a coarse operator. */
public enum Coarsening {
  /** The tentative transfers as they are. */
  PLAIN(0.5),
  /**
   * The same over the strongest links only. The aggregates are smaller and follow an anisotropy
   * more closely, which saves more iterations than the larger levels cost.
   */
  SELECTIVE(0.8),
  /** Smoothed transfers, and their Galerkin product. */
  SMOOTHED(0.5),
  /** Smoothed transfers, and their product moved into the plain operator's pattern. */
  SPARSIFIED(0.5);

  private final double threshold;

  Coarsening(double threshold) {
    this.threshold = threshold;
  }

  /** The share of its row's strongest entry at which an entry is strong. */
  double threshold() {
    return threshold;
  }
}
