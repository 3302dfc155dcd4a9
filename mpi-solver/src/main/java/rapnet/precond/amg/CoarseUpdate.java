package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.gnn.Units;
import rapnet.sparse.CsrMatrix;

/**
 * The linear map from the network's outputs on a coarse level's entries to changes of those
 * entries. Null rows stay null, since smoothing one with a small learned diagonal would blow up.
 *
 * @param scale the level's scale, as in {@link NetworkInput}
 */
public record CoarseUpdate(Level level, Units units, double scale) {
  // A row sum matters more than any one entry, so the network moves it in smaller steps.
  private static final double ROW_SUM_STEP = 0.5;

  public double[] changes(float[] output) {
    double[] change = new double[output.length];
    forEachTerm((from, to, factor) -> change[to] += factor * output[from]);
    return change;
  }

  /** The adjoint of {@link #changes}. */
  public double[] outputGradient(float[] changeGradient) {
    double[] gradient = new double[changeGradient.length];
    forEachTerm((from, to, factor) -> gradient[from] += factor * changeGradient[to]);
    return gradient;
  }

  private void forEachTerm(Term term) {
    CsrMatrix local = level.matrix().local();
    for (int row = 0; row < local.rows(); row++) {
      if (level.summary().diagonal()[row] == 0) {
        continue;
      }
      int diagonal = local.find(row, row);
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        double value = local.value()[entry];
        if (units == Units.GLOBAL) {
          term.add(entry, entry, scale);
        } else if (entry == diagonal) {
          term.add(entry, entry, ROW_SUM_STEP * value);
        } else {
          term.add(entry, entry, value);
          term.add(entry, diagonal, -value);
        }
      }
    }
  }

  @FunctionalInterface
  private interface Term {
    void add(int output, int entry, double factor);
  }
}
