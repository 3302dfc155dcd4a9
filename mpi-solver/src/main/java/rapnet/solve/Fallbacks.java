package rapnet.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import rapnet.krylov.Krylov;
import rapnet.krylov.Patience;
import rapnet.threads.Workers;

/** The set-ups that one solve may move through, each built when first needed. Threads share it. */
final class Fallbacks {
  // A Krylov method often speeds up, so its early rate says little.
  private static final int ITERATIONS_BEFORE_JUDGING = 120;
  private static final int FEWEST_BEFORE_JUDGING = 32;

  private final Workers workers;
  private final PreparedMatrix matrix;
  private final Policy policy;
  private final List<Setup> built = new ArrayList<>();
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
      Optional<Patience> trial,
      boolean outdated,
      boolean indefinite) {
    static Policy alone(Optional<Patience> patience) {
      return new Policy(false, false, patience, false, false);
    }
  }

  Fallbacks(Workers workers, PreparedMatrix matrix, Setup first, Policy policy) {
    this.workers = workers;
    this.matrix = matrix;
    this.policy = policy;
    built.add(first);
  }

  synchronized Setup first() {
    return built.getFirst();
  }

  /** Collective. The set-up after that many failures, if it is allowed and there is one. */
  synchronized Optional<Setup> after(int failures) {
    List<Plan> plans = plans();
    while (policy.allowed() && failures == built.size() && attempted < plans.size()) {
      Setup.attempt(workers, matrix, plans.get(attempted++)).ifPresent(built::add);
    }
    return failures < built.size() ? Optional.of(built.get(failures)) : Optional.empty();
  }

  synchronized Patience patienceAfter(int failures, int maxIterations) {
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
    if (misusedCg || (policy.allowed() && policy.whenSlow() && replaceable)) {
      return Patience.withinTheLimit(
          Math.clamp(maxIterations / 2, FEWEST_BEFORE_JUDGING, ITERATIONS_BEFORE_JUDGING));
    }
    return Patience.ENDLESS;
  }

  private List<Plan> plans() {
    List<Plan> plans =
        new ArrayList<>(
            Planner.safer(
                first().plan(), matrix.level().symmetric(), matrix.nearNull().isPresent()));
    plans.removeIf(plan -> policy.indefinite() && plan.method() == Method.DIRECT);
    if (policy.outdated() && policy.trial().isEmpty()) {
      plans.addFirst(first().plan());
    }
    return plans;
  }

  static String describe(Plan failed, String how, int iterations, Plan next) {
    return "%s %s at iteration %d; moved to %s%s"
        .formatted(
            failed.describe(),
            how,
            iterations,
            next.equals(failed) ? "a new set-up of the same" : next.describe(),
            next.insistOnDouble().isPresent() && next.method() != Method.DIRECT
                ? " in double precision"
                : "");
  }
}
