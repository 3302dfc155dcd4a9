package rapnet.precond;

import java.util.Arrays;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.dist.RowLayout;

/** Applies an action that lives on another back end, by copying its vectors there and back. */
public final class OnOtherBackend implements Preconditioner.Action {
  private final Workspace here;
  private final Workspace there;
  private final Preconditioner.Action action;
  // Workspaces exchange only double-precision vectors.
  private final Vector exact;
  private final Vector residualThere;
  private final Vector correctionThere;
  private final double[][] values;
  private final double[] ones;

  /** Collective. Each workspace comes with its space for vectors of those rows. */
  public OnOtherBackend(
      RowLayout rows,
      Workspace here,
      Backend.Space spaceHere,
      Workspace there,
      Backend.Space spaceThere,
      Preconditioner.Action action) {
    this.here = here;
    this.there = there;
    this.action = action;
    exact = here.vector(spaceHere, Precision.DOUBLE);
    residualThere = there.vector(spaceThere, Precision.DOUBLE);
    correctionThere = there.vector(spaceThere, Precision.DOUBLE);
    values = new double[here.columns()][rows.owned()];
    ones = new double[here.columns()];
    Arrays.fill(ones, 1);
  }

  @Override
  public void apply(Vector residual, Vector correction) {
    here.copy(residual, exact);
    here.download(exact, ones, values);
    there.upload(values, ones, residualThere);
    action.apply(residualThere, correctionThere);
    there.download(correctionThere, ones, values);
    here.upload(values, ones, exact);
    here.copy(exact, correction);
  }
}
