package rapnet.solve;

import java.util.Objects;
import java.util.Optional;
import rapnet.amg.CoarseSolve;
import rapnet.amg.CycleShape;
import rapnet.amg.Smoother;
import rapnet.fault.BadInputException;
import rapnet.krylov.Krylov;

/** Chooses what the user left open, from the matrix alone, and what to try when that fails. */
final class Planner {
  private static final int MOST_LEVELS = 30;
  private static final int COARSEST_ROWS = 100;

  private Planner() {}

  static Plan first(SolverOptions options, boolean symmetric) {
    Method method =
        Objects.requireNonNullElse(
            options.method, options.model == null ? Method.AGG : Method.RAPNET);
    if (options.model != null && method != Method.RAPNET) {
      throw new BadInputException("the method " + method.label() + " takes no model");
    }
    if (method == Method.JACOBI) {
      refuseCycleOptions(options);
    }
    String why =
        options.method != null || options.model != null
            ? "as asked"
            : "classical aggregation, since no model is known to suit this matrix";
    Krylov krylov =
        Objects.requireNonNullElse(options.krylov, symmetric ? Krylov.CG : Krylov.GMRES);
    return switch (method) {
      case RAPNET -> LearnedPlan.of(options, symmetric, why);
      case AGG, SA, SPSA -> classical(method, options, krylov, why);
      case JACOBI -> diagonal(krylov, options.restart, why);
    };
  }

  /** The next plan after a failure, if any is left. Each step gives up some speed for safety. */
  static Optional<Plan> safer(Plan failed, boolean symmetric) {

    int restart = Math.max(failed.restart(), SolverOptions.DEFAULT_RESTART);
    if (failed.insistOnDouble().isPresent()) {
      return failed.method() == Method.JACOBI
          ? Optional.empty()
          : Optional.of(inDouble(diagonal(Krylov.GMRES, restart, "as a fallback")));
    }
    boolean plain =
        failed.method() == Method.AGG
            && failed.smoother() == Smoother.L1_JACOBI
            && failed.krylov() != Krylov.NONE;
    SolverOptions defaults = new SolverOptions().restart(restart);
    if (!plain) {
      return Optional.of(
          classical(Method.AGG, defaults, symmetric ? Krylov.CG : Krylov.GMRES, "as a fallback"));
    }
    return Optional.of(
        inDouble(
            classical(Method.AGG, defaults.cycle(CycleShape.V), Krylov.GMRES, "as a fallback")));
  }

  private static void refuseCycleOptions(SolverOptions options) {
    refuseForJacobi(options.levels != null, "--levels");
    refuseForJacobi(options.sweeps != null, "--sweeps");
    refuseForJacobi(options.cycle != null, "--cycle");
    refuseForJacobi(options.coarse != null, "--coarse");
    refuseForJacobi(options.overcorrection != 1, "--overcorrection");
  }

  private static void refuseForJacobi(boolean given, String option) {
    if (given) {
      throw new BadInputException("the method jacobi has no cycle, and takes no " + option);
    }
  }

  private static Plan classical(Method method, SolverOptions options, Krylov krylov, String why) {
    boolean paper = options.levels != null || options.sweeps != null || options.coarse != null;
    // Only plain aggregation needs more than a V-cycle to make up for its transfers.
    CycleShape shape = paper || method != Method.AGG ? CycleShape.V : CycleShape.K;
    return new Plan(
        method,
        Optional.empty(),
        krylov,
        options.restart,
        Objects.requireNonNullElse(options.levels, MOST_LEVELS),
        options.levels == null ? COARSEST_ROWS : 1,
        Objects.requireNonNullElse(options.cycle, shape),
        paper ? Smoother.DAMPED_JACOBI : Smoother.L1_JACOBI,
        Objects.requireNonNullElse(options.sweeps, 1),
        Optional.ofNullable(options.coarse),
        options.overcorrection,
        Optional.empty(),
        why);
  }

  private static Plan diagonal(Krylov krylov, int restart, String why) {
    return new Plan(
        Method.JACOBI,
        Optional.empty(),
        krylov,
        restart,
        1,
        1,
        CycleShape.V,
        Smoother.DAMPED_JACOBI,
        1,
        Optional.of(new CoarseSolve(1)),
        1,
        Optional.empty(),
        why);
  }

  private static Plan inDouble(Plan plan) {
    return new Plan(
        plan.method(),
        plan.model(),
        plan.krylov(),
        plan.restart(),
        plan.mostLevels(),
        plan.coarsestRows(),
        plan.shape(),
        plan.smoother(),
        plan.sweeps(),
        plan.coarse(),
        plan.overcorrection(),
        Optional.of("an earlier attempt failed"),
        plan.why());
  }
}
