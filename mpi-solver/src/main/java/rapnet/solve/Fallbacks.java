package rapnet.solve;

import static rapnet.config.Settings.CYCLE;
import static rapnet.config.Settings.RESTART;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.Cycle;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.krylov.IterationBudget;
import rapnet.precond.amg.SmootherKind;

/** The set-ups that one solve may move through, each built when first needed. Threads share it. */
final class Fallbacks {
  // A Krylov method often speeds up, so its early rate says little.
  private static final int ITERATIONS_BEFORE_JUDGING = 120;
  private static final int FEWEST_BEFORE_JUDGING = 32;
  // Restarted GMRES does not speed up, and a factor costs one or two hundred cycles.
  private static final IterationBudget UNDER_GMRES =
      new IterationBudget(FEWEST_BEFORE_JUDGING, 64, 140, 240);
  private static final int POLYNOMIAL_DEGREE = 32;
  // Nearly incompressible materials need this. Without symmetry, a high degree could diverge.
  private static final int NODAL_DEGREE = 16;
  private static final String WHY = "as a fallback";
  private static final String FAILED = "an earlier attempt failed";

  private final PreparedMatrix matrix;
  private final Policy policy;
  private final boolean keepsHierarchy;
  private final List<Setup> built = new ArrayList<>();
  private List<Plan> plans = List.of();
  private int attempted;

  /**
   * When a solve moves on.
   *
   * @param allowed whether it does at all
   * @param whenSlow also from a hierarchy that will not finish within the iteration limit
   * @param trial present if the first set-up is only being tried
   * @param outdated whether the first set-up was built for other values
   * @param indefinite whether a factorisation is known to fail
   */
  record Policy(
      boolean allowed,
      boolean whenSlow,
      Optional<IterationBudget> trial,
      boolean outdated,
      boolean indefinite) {
    static final Policy NEVER = new Policy(false, false, Optional.empty(), false, false);
  }

  Fallbacks(PreparedMatrix matrix, Setup first, Policy policy, boolean keepsHierarchy) {
    this.matrix = matrix;
    this.policy = policy;
    this.keepsHierarchy = keepsHierarchy;
    built.add(first);
  }

  synchronized Setup first() {
    return built.getFirst();
  }

  /** Collective. The set-up after that many failures, if it is allowed and there is one. */
  synchronized Optional<Setup> after(int failures) {
    // What follows the LU factor is only for a matrix that has none.
    boolean factored = built.size() > 1 && built.getLast().plan().method() == Method.LU;
    while (policy.allowed()
        && !factored
        && failures == built.size()
        && attempted < plans().size()) {
      Setup.attempt(matrix, plans().get(attempted++), keepsHierarchy).ifPresent(built::add);
    }
    return failures < built.size() ? Optional.of(built.get(failures)) : Optional.empty();
  }

  /** How long the set-up after that many failures may iterate before the next takes over. */
  synchronized IterationBudget budgetAfter(int failures, int maxIterations) {
    if (failures == 0 && policy.trial().isPresent()) {
      // The hierarchy must be left most of the iterations.
      return policy.trial().get().atMost(Math.max(1, maxIterations / 3));
    }
    Plan plan = built.get(failures).plan();
    boolean firstHierarchy = failures == (policy.trial().isPresent() ? 1 : 0);
    // Where CG goes on, nothing after it would do better. GMRES can stall where another does not.
    boolean replaceable =
        firstHierarchy || (plan.krylov() != Krylov.CG && !plan.equals(plans().getLast()));
    boolean misusedCg = plan.krylov() == Krylov.CG && !matrix.level().symmetric();
    boolean movesOn = policy.allowed() && policy.whenSlow() && replaceable;
    if (movesOn
        && plan.krylov() == Krylov.GMRES
        && (firstHierarchy || plan.method() == Method.LU)) {
      return UNDER_GMRES.atMost(Math.max(FEWEST_BEFORE_JUDGING, maxIterations / 2));
    }
    if (misusedCg || movesOn) {
      return IterationBudget.withinTheLimit(
          Math.clamp(maxIterations / 2, FEWEST_BEFORE_JUDGING, ITERATIONS_BEFORE_JUDGING));
    }
    return IterationBudget.UNLIMITED;
  }

  static String describe(Plan failed, String how, int iterations, Plan next) {
    return "%s %s at iteration %d; moved to %s%s"
        .formatted(
            failed.describe(),
            how,
            iterations,
            next.equals(failed) ? "a new set-up of the same" : next.describe(),
            next.insistOnDouble().isPresent()
                    && next.method() != Method.DIRECT
                    && next.method() != Method.LU
                ? " in double precision"
                : "");
  }

  /** Collective the first time. */
  private List<Plan> plans() {
    plans = plans.isEmpty() ? inOrder() : plans;
    return plans;
  }

  /** The plans to try. Each gives up some speed for safety. */
  private List<Plan> inOrder() {
    Plan first = first().plan();
    Traits traits = Traits.of(matrix);
    int restart = Math.max(first.restart(), Settings.DEFAULTS.get(RESTART));
    Settings defaults =
        Settings.DEFAULTS.with(RESTART, restart).with(Settings.MODEL, ModelChoice.NONE);
    Planner planner = new Planner(defaults, traits, WHY);
    List<Plan> chain = new ArrayList<>();
    if (policy.outdated() && policy.trial().isEmpty()) {
      chain.add(first);
    }
    chain.addAll(usualHierarchies(planner, first));
    if (traits.symmetric() && first.method() != Method.DIRECT && !policy.indefinite()) {
      chain.add(planner.withoutCycle(Method.DIRECT).inDouble(Planner.NO_CYCLE));
    }
    if (first.method() != Method.LU) {
      chain.add(planner.withoutCycle(Method.LU).inDouble(Planner.NO_CYCLE));
    }
    tooLargeToFactor(planner).forEach(plan -> chain.add(plan.inDouble(FAILED)));
    return chain;
  }

  /** What {@code auto} would have built, unless that is what failed. */
  private List<Plan> usualHierarchies(Planner planner, Plan first) {
    if (planner.traits().wantsNodes()) {
      Plan nodal = planner.nodal();
      Plan strong = nodal.withSmoother(SmootherKind.POLYNOMIAL, NODAL_DEGREE).inDouble(FAILED);
      return Stream.of(nodal, strong)
          .skip(first.isNodal() ? 1 : 0)
          .filter(plan -> plan.equals(nodal) || planner.traits().symmetricForm())
          .toList();
    }
    Plan usual = planner.usual();
    boolean wasUsual =
        first.method() == usual.method()
            && first.krylov() == usual.krylov()
            && first.model().map(model -> model.name().equals(planner.standardModel())).orElse(true)
            && (first.smoothsWith(SmootherKind.PAIRED_JACOBI)
                || first.smoothsWith(SmootherKind.LEARNED));
    return wasUsual ? List.of() : List.of(usual);
  }

  /** What is left where no factor fits. GMRES takes a symmetric matrix that is indefinite. */
  private static List<Plan> tooLargeToFactor(Planner planner) {
    Traits traits = planner.traits();
    Plan usual = traits.wantsNodes() ? planner.nodal() : planner.usual();
    Plan underGmres = usual.withKrylov(Krylov.GMRES, usual.restart());
    if (!traits.symmetric()) {
      // BiCGStab has no restarts to stall at, as GMRES does on rows of very different sizes.
      return List.of(
          new Planner(planner.settings().with(CYCLE, Cycle.W), traits, WHY)
              .usual()
              .withSmoother(SmootherKind.PAIRED_JACOBI, 2),
          planner.withoutCycle(Method.JACOBI).withKrylov(Krylov.BICGSTAB, usual.restart()));
    }
    Plan plain =
        new Planner(planner.settings().with(CYCLE, Cycle.V), traits, WHY).classical(Method.AGG);
    return traits.unknowns() != Traits.Unknowns.SCALAR
        ? List.of(underGmres)
        : List.of(plain.withSmoother(SmootherKind.CHEBYSHEV, POLYNOMIAL_DEGREE), underGmres);
  }
}
