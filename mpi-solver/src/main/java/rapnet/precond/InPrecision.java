package rapnet.precond;

import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;

/** Lets an action that works in one precision take vectors of either. */
public final class InPrecision implements Preconditioner.Action {
  private final Workspace work;
  private final Backend.Space space;
  private final Precision precision;
  private final Preconditioner.Action action;
  // Made on first use, since most callers work in the action's own precision.
  private @Nullable Copies copies;

  private record Copies(Vector residual, Vector correction) {}

  public InPrecision(
      Workspace work, Backend.Space space, Precision precision, Preconditioner.Action action) {
    this.work = work;
    this.space = space;
    this.precision = precision;
    this.action = action;
  }

  @Override
  public void apply(Vector residual, Vector correction) {
    if (residual.precision() == precision) {
      action.apply(residual, correction);
      return;
    }
    if (copies == null) {
      copies = new Copies(work.vector(space, precision), work.vector(space, precision));
    }
    work.copy(residual, copies.residual());
    action.apply(copies.residual(), copies.correction());
    work.copy(copies.correction(), correction);
  }
}
