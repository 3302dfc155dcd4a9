package rapnet.precond.amg;

import rapnet.backend.Backend;

/** A packed level above the coarsest: its operator, its smoother, and its transfers. */
record MultigridLevel(LevelMatrix operator, Smoother smoother, Transfers transfers) {
  /**
   * The maps to and from the next coarser level.
   *
   * @param coarseSpace of that level's vectors, on this level's back end
   * @param twice whether a cycle visits that level twice
   */
  record Transfers(
      Backend.Matrix prolongation,
      Backend.Matrix restriction,
      Backend.Space coarseSpace,
      boolean twice) {}
}
