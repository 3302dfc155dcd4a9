package rapnet.model;

import rapnet.fault.BadInputException;
import rapnet.precond.amg.CoarseSolve;

/** The cycle that a model was validated in, and runs in unless the user says otherwise. */
public record TrainedCycle(int levels, int sweeps, CoarseSolve coarse) {
  public TrainedCycle {
    if (levels < 2 || sweeps < 1) {
      throw new BadInputException("a model needs at least 2 levels and 1 sweep");
    }
  }
}
