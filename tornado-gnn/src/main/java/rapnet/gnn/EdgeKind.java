package rapnet.gnn;

/** The four blocks of a composite graph's matrix {@code [A P; R Ac]}. */
public enum EdgeKind {
  FINE(1, false, false),
  PROLONGATION(2, false, true),
  RESTRICTION(3, true, false),
  COARSE(4, true, true);

  private final int feature;
  private final boolean intoCoarse;
  private final boolean fromCoarse;

  EdgeKind(int feature, boolean intoCoarse, boolean fromCoarse) {
    this.feature = feature;
    this.intoCoarse = intoCoarse;
    this.fromCoarse = fromCoarse;
  }

  /** The index of this kind's one-hot edge feature. */
  public int feature() {
    return feature;
  }

  public boolean intoCoarse() {
    return intoCoarse;
  }

  public boolean fromCoarse() {
    return fromCoarse;
  }
}
