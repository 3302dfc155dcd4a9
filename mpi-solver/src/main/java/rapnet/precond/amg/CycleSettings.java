package rapnet.precond.amg;

import rapnet.Cycle;

/**
 * How to cycle over a hierarchy.
 *
 * @param sweeps the number of pre-smoothing sweeps, and also of post-smoothing sweeps
 * @param overcorrection the factor on every coarse correction
 * @param definite whether to skip overcorrection on levels that are visited once. Their factors
 *     would multiply, and a second visit above them could make the cycle indefinite
 */
public record CycleSettings(
    Cycle shape,
    SmootherKind smoother,
    int sweeps,
    CoarseSolve coarse,
    double overcorrection,
    boolean definite) {
  public CycleSettings(
      Cycle shape, SmootherKind smoother, int sweeps, CoarseSolve coarse, double overcorrection) {
    this(shape, smoother, sweeps, coarse, overcorrection, false);
  }

  public CycleSettings withSmoother(SmootherKind other, int otherSweeps) {
    return new CycleSettings(shape, other, otherSweeps, coarse, overcorrection, definite);
  }

  /** Fixes the coarse solve, now that the size of the coarsest level is known. */
  CycleSettings forCoarsest(long rows) {
    return new CycleSettings(
        shape, smoother, sweeps, coarse.forRows(rows), overcorrection, definite);
  }
}
