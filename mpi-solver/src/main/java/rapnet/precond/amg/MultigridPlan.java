package rapnet.precond.amg;

import rapnet.Cycle;

/**
 * How to build a hierarchy, and how to cycle over it.
 *
 * @param coarsestRows coarsening stops at a level this small
 * @param fields how many unknowns of a node the standard hierarchy coarsens each by itself
 */
public record MultigridPlan(
    Coarsening coarsening, int mostLevels, int coarsestRows, int fields, CycleSettings cycle) {
  public MultigridPlan(
      Coarsening coarsening, int mostLevels, int coarsestRows, CycleSettings cycle) {
    this(coarsening, mostLevels, coarsestRows, 1, cycle);
  }

  /** The standard hierarchy alone, for a caller that cycles over it by itself. */
  public static MultigridPlan standard(int mostLevels, int coarsestRows) {
    return new MultigridPlan(
        Coarsening.STANDARD,
        mostLevels,
        coarsestRows,
        new CycleSettings(Cycle.V, SmootherKind.PAIRED_JACOBI, 1, CoarseSolve.DIRECT, 1));
  }

  public MultigridPlan withCycle(CycleSettings other) {
    return new MultigridPlan(coarsening, mostLevels, coarsestRows, fields, other);
  }
}
