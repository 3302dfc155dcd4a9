package rapnet.precond.amg;

/**
 * How to build a hierarchy, and how to cycle over it.
 *
 * @param coarsestRows coarsening stops at a level this small
 */
public record MultigridPlan(
    Coarsening coarsening, int mostLevels, int coarsestRows, CycleSettings cycle) {
  public MultigridPlan withCycle(CycleSettings other) {
    return new MultigridPlan(coarsening, mostLevels, coarsestRows, other);
  }
}
