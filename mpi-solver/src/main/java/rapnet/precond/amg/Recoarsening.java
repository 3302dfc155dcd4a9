package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.threads.Workers;

/** Recomputes a coarse operator from new fine values, with unchanged transfer operators. */
@FunctionalInterface
public interface Recoarsening {
  /** Collective. The level keeps its pattern and its halo. */
  Level below(Workers workers, Level fine);
}
