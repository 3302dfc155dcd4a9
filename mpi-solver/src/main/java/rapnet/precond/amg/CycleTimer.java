package rapnet.precond.amg;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.Preconditioner;
import rapnet.profile.Phase;
import rapnet.profile.Profile;

/** Charges the steps of a cycle on one level to their phases, if a profile is being taken. */
record CycleTimer(Profile profile, Workspace work, int depth) {
  Preconditioner.Action timed(Phase phase, Preconditioner.Action action) {
    return profile.isOn() ? (b, x) -> during(phase, () -> action.apply(b, x)) : action;
  }

  /** Collective. */
  Preconditioner.Action cycle(MultigridLevel level, Preconditioner.Action coarseSolve) {
    if (!profile.isOn()) {
      return new VCycle(level, work, coarseSolve);
    }
    return timed(
        Phase.SMOOTH,
        new VCycle(level, work, coarseSolve) {
          @Override
          void restrictResidual(Vector b, Vector x, Vector residual) {
            during(Phase.RESTRICT, () -> super.restrictResidual(b, x, residual));
          }

          @Override
          void prolongInto(Vector x) {
            during(Phase.PROLONG, () -> super.prolongInto(x));
          }
        });
  }

  /** Flushes the workspace, or operations queued for fusion would count for the next phase. */
  private void during(Phase phase, Runnable step) {
    work.flush();
    int outer = profile.enter(phase, depth);
    step.run();
    work.flush();
    profile.leave(outer);
  }
}
