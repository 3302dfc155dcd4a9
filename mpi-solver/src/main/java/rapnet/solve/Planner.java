package rapnet.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import rapnet.amg.CoarseSolve;
import rapnet.amg.Coarsening;
import rapnet.amg.CycleShape;
import rapnet.amg.Smoother;
import rapnet.backend.Precision;
import rapnet.fault.BadInputException;
import rapnet.gnn.RapnetWeights;
import rapnet.krylov.Krylov;

/** Chooses what the user left open, from the matrix alone, and what to try when that fails. */
final class Planner {
  static final int MOST_LEVELS = 30;
  private static final int COARSEST_ROWS = 100;
  // What a W-cycle needs to make up for plain transfers; a K-cycle finds its own factor.
  private static final double W_CYCLE_OVERCORRECTION = 1.3;
  private static final int POLYNOMIAL_DEGREE = 32;
  // Where couplings run one way, errors must be swept out of an aggregate before it is corrected.
  private static final int SWEEPS_ALONG_A_FLOW = 4;
  private static final String FALLBACK = "as a fallback";
  private static final String NO_CYCLE = "there is no cycle";
  private static final String FAILED = "an earlier attempt failed";

  private Planner() {}

  static Plan first(SolverOptions options, boolean symmetric) {
    return first(options, symmetric, false);
  }

  /** {@code nearNull} is whether the matrix has near-null vectors, from any source. */
  static Plan first(SolverOptions options, boolean symmetric, boolean nearNull) {
    Method usual = nearNull ? Method.SA : Method.AGG;
    Method method =
        Objects.requireNonNullElse(options.method, options.model == null ? usual : Method.RAPNET);
    if (options.isVectorProblem() && method != Method.SA) {
      throw new BadInputException(
          "the method "
              + method.label()
              + " takes no block size or near-null vectors; use sa or auto");
    }
    if (options.model != null && method != Method.RAPNET) {
      throw new BadInputException("the method " + method.label() + " takes no model");
    }
    String why = options.isAuto() ? "the quickest set-up among the hierarchies" : "as asked";
    Plan plan =
        switch (method) {
          case RAPNET -> LearnedPlan.of(options, symmetric, why);
          case SA ->
              nearNull
                  ? NodalPlan.of(
                      options, symmetric, options.isAuto() ? NodalPlan.why(options) : why)
                  : classical(method, options, symmetric, why);
          case AGG, SPSA -> classical(method, options, symmetric, why);
          case JACOBI -> diagonal(options, symmetric, false, why);
          case DIRECT -> direct(options, why);
        };
    return options.linearCycle == null ? plan : linear(plan, options.linearCycle, symmetric);
  }

  /** The plan whose cycle is one fixed linear operator, and symmetric if the matrix is. */
  static Plan linear(Plan plan, Precision precision, boolean symmetric) {
    if (symmetric
        && plan.model().filter(model -> model.weights() instanceof RapnetWeights).isPresent()) {
      throw new BadInputException(
          "a family's model makes the cycle nonsymmetric, so it cannot precondition a symmetric"
              + " matrix alone; use the model general");
    }
    Plan fixed =
        plan.shape() == CycleShape.K ? plan.withoutKrylovSteps(W_CYCLE_OVERCORRECTION) : plan;
    return precision == Precision.DOUBLE ? fixed.inDouble("it is applied alone") : fixed;
  }

  /** The plans to try after a failure, in order. Each gives up some speed for safety. */
  static List<Plan> safer(Plan first, boolean symmetric, boolean nearNull) {
    SolverOptions defaults =
        new SolverOptions().restart(Math.max(first.restart(), SolverOptions.DEFAULT_RESTART));
    Plan usual = classical(Method.AGG, defaults, symmetric, FALLBACK);
    boolean wasUsual =
        first.method() == Method.AGG
            && first.smoother() == Smoother.L1_JACOBI
            && first.krylov() == usual.krylov();
    List<Plan> plans = new ArrayList<>();
    Plan nodal = NodalPlan.of(defaults, symmetric, FALLBACK);
    if (nearNull && !first.isNodal()) {
      plans.add(nodal);
    }
    if (nearNull) {
      plans.add(NodalPlan.careful(nodal).inDouble(FAILED));
    } else if (!wasUsual) {
      plans.add(usual);
    }
    Plan careful =
        classical(Method.AGG, defaults.cycle(CycleShape.V), symmetric, FALLBACK).inDouble(FAILED);
    if (symmetric && first.method() != Method.DIRECT) {
      plans.add(direct(new SolverOptions(), FALLBACK));
    }
    if (symmetric && nearNull) {
      plans.add(nodal.withKrylov(Krylov.GMRES, nodal.restart()).inDouble(FAILED));
    } else if (symmetric) {
      plans.add(careful.withSmoother(Smoother.CHEBYSHEV, POLYNOMIAL_DEGREE));
    }
    if (symmetric || nearNull) {
      plans.add(careful.withKrylov(Krylov.GMRES, careful.restart()));
    } else {
      plans.add(
          classical(Method.AGG, defaults.cycle(CycleShape.W), false, FALLBACK)
              .withSmoother(Smoother.L1_JACOBI, SWEEPS_ALONG_A_FLOW)
              .inDouble(FAILED));
    }
    Plan diagonal =
        diagonal(defaults.cycle(null).krylov(Krylov.GMRES), symmetric, false, FALLBACK)
            .inDouble(FAILED);
    if (!symmetric) {
      // It has no restarts to stall at, as GMRES does on rows of very different sizes.
      plans.add(diagonal.withKrylov(Krylov.BICGSTAB, diagonal.restart()));
    }
    plans.add(diagonal);
    return plans;
  }

  /** {@code rounds} suits a short iteration only; rounding would delay a long one. */
  static Plan diagonal(SolverOptions options, boolean symmetric, boolean rounds, String why) {
    Optional<String> whyDouble = rounds ? Optional.empty() : Optional.of(NO_CYCLE);
    return oneLevel(Method.JACOBI, options, symmetric, whyDouble, why);
  }

  static Plan direct(SolverOptions options, String why) {
    return oneLevel(Method.DIRECT, options, true, Optional.of(NO_CYCLE), why);
  }

  private static Plan oneLevel(
      Method method,
      SolverOptions options,
      boolean symmetric,
      Optional<String> whyDouble,
      String why) {
    Optional<String> refused = options.cycleOption();
    if (refused.isPresent()) {
      throw new BadInputException(
          "the method " + method.label() + " has no cycle, and takes no option " + refused.get());
    }
    return new Plan(
        method,
        Optional.empty(),
        krylov(options, symmetric),
        options.restart,
        Coarsening.PLAIN,
        1,
        1,
        CycleShape.V,
        Smoother.DAMPED_JACOBI,
        1,
        Optional.of(new CoarseSolve(1)),
        1,
        false,
        whyDouble,
        why);
  }

  private static Plan classical(
      Method method, SolverOptions options, boolean symmetric, String why) {
    boolean paper = options.levels != null || options.sweeps != null || options.coarse != null;
    // Only plain aggregation needs more than a V-cycle to make up for its transfers. Without
    // symmetry a K-cycle minimises residuals, which stalls on badly scaled rows.
    boolean repeats = !paper && method == Method.AGG && options.cycle == null;
    CycleShape shape =
        !repeats
            ? CycleShape.V
            : symmetric || options.krylov == Krylov.NONE ? CycleShape.K : CycleShape.W;
    Coarsening coarsening =
        switch (method) {
          case SA -> Coarsening.SMOOTHED;
          case SPSA -> Coarsening.SPARSIFIED;
          default ->
              paper
                  ? Coarsening.PLAIN
                  : repeats && symmetric && options.overcorrection == null
                      ? Coarsening.MIXED
                      : Coarsening.SELECTIVE;
        };
    return new Plan(
        method,
        Optional.empty(),
        krylov(options, symmetric),
        options.restart,
        coarsening,
        Objects.requireNonNullElse(options.levels, MOST_LEVELS),
        options.levels == null ? COARSEST_ROWS : 1,
        Objects.requireNonNullElse(options.cycle, shape),
        paper ? Smoother.DAMPED_JACOBI : Smoother.L1_JACOBI,
        Objects.requireNonNullElse(options.sweeps, 1),
        Optional.ofNullable(options.coarse),
        Objects.requireNonNullElse(
            options.overcorrection, shape == CycleShape.W ? W_CYCLE_OVERCORRECTION : 1),
        false,
        Optional.empty(),
        why);
  }

  static Krylov krylov(SolverOptions options, boolean symmetric) {
    return Objects.requireNonNullElse(options.krylov, symmetric ? Krylov.CG : Krylov.GMRES);
  }
}
