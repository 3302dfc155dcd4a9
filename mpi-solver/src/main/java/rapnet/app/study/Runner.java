package rapnet.app.study;

import java.util.Collection;
import java.util.Set;

/** Starts the runs of a study, either directly or through a batch system. */
interface Runner {
  /** The command that {@link #start} would run, as a line for a shell. */
  String describe(Run run);

  /** Returns when the run is over, or when a scheduler has accepted it. */
  void start(Run run);

  /**
   * The runs among these that are waiting or running in a batch queue. Throws if that is unknown.
   */
  default Set<Run> queued(Collection<Run> runs) {
    return Set.of();
  }
}
