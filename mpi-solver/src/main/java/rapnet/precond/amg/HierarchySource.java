package rapnet.precond.amg;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import rapnet.analysis.Level;
import rapnet.analysis.NearNullSpace;
import rapnet.backend.Backend;
import rapnet.gnn.StandardWeights;
import rapnet.gnn.Weights;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.threads.Workers;

/**
 * An unpacked hierarchy, kept so that it can be packed again or given new values.
 *
 * @param built the levels with the values that the aggregates and transfers were made for
 * @param correction applies a network's outputs, if there are any; it is collective
 */
public record HierarchySource(
    Hierarchy plain, List<Level> built, UnaryOperator<Hierarchy> correction) {
  // On fewer rows, a product takes less time than the messages for it.
  private static final int ROWS_WORTH_A_RANK = 500;

  /** Collective. Only a nodal plan uses the near-null vectors. A network runs once, here. */
  public static HierarchySource build(
      Workers workers,
      Backend backend,
      Level finest,
      Optional<NearNullSpace> nearNull,
      MultigridPlan plan,
      Optional<Weights> network) {
    Hierarchy plain =
        switch (plan.coarsening()) {
          case STANDARD, QUICK ->
              StandardHierarchy.build(
                  workers,
                  finest,
                  plan,
                  network.map(
                      weights ->
                          features ->
                              backend.inference().infer((StandardWeights) weights, features)),
                  ROWS_WORTH_A_RANK);
          case NODAL ->
              NodalHierarchy.build(
                  workers,
                  finest,
                  nearNull.orElseGet(() -> NearNullSpace.completed(finest, 1, new double[0][])),
                  plan.mostLevels(),
                  plan.coarsestRows(),
                  ROWS_WORTH_A_RANK);
          default ->
              Hierarchy.build(
                  workers,
                  finest,
                  plan.coarsening(),
                  plan.mostLevels(),
                  plan.coarsestRows(),
                  ROWS_WORTH_A_RANK);
        };
    if (network.isEmpty() || plan.coarsening() == Coarsening.STANDARD) {
      return new HierarchySource(plain, plain.levels(), UnaryOperator.identity());
    }
    Profile profile = Profile.of(finest.comm());
    UnaryOperator<Hierarchy> learned =
        profile.during(
            Phase.NETWORK, () -> LearnedCorrection.infer(workers, backend, network.get(), plain));
    return new HierarchySource(
        plain,
        plain.levels(),
        levels -> profile.during(Phase.NETWORK, () -> learned.apply(levels)));
  }

  /**
   * Collective. Takes new values, and keeps the aggregates, transfers and network outputs. Empty if
   * the values have outgrown those.
   */
  public Optional<HierarchySource> refreshed(Workers workers, Level finest) {
    if (Drift.isTooLarge(workers, plain, 0, built.getFirst(), finest)) {
      return Optional.empty();
    }
    Hierarchy fresh = plain.refreshed(workers, finest);
    for (int depth = 1; depth < built.size(); depth++) {
      if (Drift.isTooLarge(workers, plain, depth, built.get(depth), fresh.levels().get(depth))) {
        return Optional.empty();
      }
    }
    return Optional.of(new HierarchySource(fresh, built, correction));
  }

  /** Collective. */
  public Hierarchy corrected() {
    return correction.apply(
        plain.levels().equals(built) ? plain : plain.withOutputsFadedFrom(built));
  }
}
