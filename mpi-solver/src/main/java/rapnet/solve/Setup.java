package rapnet.solve;

import rapnet.amg.CoarseSolve;
import rapnet.amg.Coarsening;
import rapnet.amg.CycleSettings;
import rapnet.amg.Hierarchy;
import rapnet.amg.LearnedCorrection;
import rapnet.amg.Multigrid;
import rapnet.amg.Smoother;
import rapnet.threads.Workers;

/** A plan, carried out: the preconditioner that is ready for any number of solves. */
public record Setup(Plan plan, Multigrid multigrid) {
  // Beyond 400 rows, inverting takes longer than it saves.
  private static final CoarseSolve DEFAULT_COARSE_SOLVE = new CoarseSolve(2, 400);

  /** Collective. */
  static Setup build(Workers workers, PreparedMatrix matrix, Plan plan) {
    Coarsening coarsening =
        switch (plan.method()) {
          case SA -> Coarsening.SMOOTHED;
          case SPSA -> Coarsening.SPARSIFIED;
          case AGG ->
              plan.smoother() == Smoother.DAMPED_JACOBI ? Coarsening.PLAIN : Coarsening.SELECTIVE;
          case RAPNET, JACOBI -> Coarsening.PLAIN;
        };
    Hierarchy hierarchy =
        Hierarchy.build(
            workers, matrix.level(), coarsening, plan.mostLevels(), plan.coarsestRows());
    if (plan.model().isPresent()) {
      hierarchy =
          LearnedCorrection.apply(
              workers, matrix.operator().backend(), plan.model().get().weights(), hierarchy);
    }
    CoarseSolve coarse =
        plan.coarse().orElse(DEFAULT_COARSE_SOLVE).forRows(hierarchy.coarsest().size());
    CycleSettings settings =
        new CycleSettings(
            plan.shape(), plan.smoother(), plan.sweeps(), coarse, plan.overcorrection());
    return new Setup(
        plan, Multigrid.pack(matrix.operator(), hierarchy, settings, plan.insistOnDouble()));
  }
}
