package rapnet.solve;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.amg.CoarseSolve;
import rapnet.amg.Cycle;
import rapnet.amg.CycleSettings;
import rapnet.amg.Hierarchy;
import rapnet.amg.Multigrid;
import rapnet.amg.PackedOperator;
import rapnet.backend.Backend;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.direct.Factorisation;
import rapnet.fault.BadInputException;
import rapnet.krylov.Krylov;
import rapnet.krylov.Preconditioner;
import rapnet.threads.Workers;

/** A plan, carried out: the preconditioner that is ready for any number of solves. */
public final class Setup {
  // Beyond 400 rows, inverting takes longer than it saves.
  private static final CoarseSolve DEFAULT_COARSE_SOLVE = new CoarseSolve(2, 400);

  private final Plan plan;
  private final Multigrid multigrid;
  // If present, it takes the cycle's place, and the multigrid has one level.
  private final Optional<Factorisation> factor;
  private final Optional<Blueprint> blueprint;
  private final Backend.@Nullable Matrix rounded;

  private Setup(
      Plan plan,
      Multigrid multigrid,
      Optional<Factorisation> factor,
      Optional<Blueprint> blueprint,
      Backend.@Nullable Matrix rounded) {
    this.plan = plan;
    this.multigrid = multigrid;
    this.factor = factor;
    this.blueprint = blueprint;
    this.rounded = rounded;
  }

  /** Collective. */
  static Setup build(Workers workers, PreparedMatrix matrix, Plan plan) {
    return attempt(workers, matrix, plan)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the method direct takes only a small, symmetric, definite or semidefinite"
                        + " matrix with a narrow band; use the method auto"));
  }

  /** Collective. Empty if the method does not take this matrix. */
  static Optional<Setup> attempt(Workers workers, PreparedMatrix matrix, Plan plan) {
    return plan.method() == Method.DIRECT
        ? Factorisation.draft(matrix.level(), Factorisation.MOST_MULTIPLICATIONS)
            .flatMap(draft -> factored(workers, matrix, plan, draft))
        : Optional.of(packed(matrix, plan, Blueprint.of(workers, matrix, plan), Optional.empty()));
  }

  /** Collective. Empty if the matrix is indefinite. */
  static Optional<Setup> factored(
      Workers workers, PreparedMatrix matrix, Plan plan, Factorisation.Draft draft) {
    return draft
        .factor(matrix.operator().scale())
        .map(
            factor ->
                packed(matrix, plan, Blueprint.of(workers, matrix, plan), Optional.of(factor)));
  }

  public Plan plan() {
    return plan;
  }

  public Multigrid multigrid() {
    return multigrid;
  }

  /** The system's matrix in single precision, if the cycle runs in that. */
  Backend.@Nullable Matrix rounded() {
    return rounded;
  }

  public Preconditioner preconditioner(Workspace work, Communicator comm) {
    return factor.isPresent()
        ? factor.get().preconditioner(work)
        : new Cycle(multigrid, work, comm);
  }

  Setup withKrylov(Krylov krylov, int restart) {
    return new Setup(plan.withKrylov(krylov, restart), multigrid, factor, blueprint, rounded);
  }

  /** Collective. The same preconditioner, for a matrix with other values at the same scale. */
  Setup keptFor(PreparedMatrix matrix) {
    PackedOperator operator = matrix.operator();
    return new Setup(
        plan,
        multigrid,
        factor,
        blueprint,
        rounded == null ? null : operator.backend().round(operator.matrix()));
  }

  /** Collective, on a reusable matrix. Empty if the method does not take the new values. */
  Optional<Setup> refreshed(Workers workers, PreparedMatrix matrix) {
    if (factor.isPresent()) {
      return attempt(workers, matrix, plan);
    }
    Blueprint next = blueprint.orElseThrow().refreshed(workers, matrix.level());
    Multigrid packed =
        multigrid.refreshed(matrix.operator(), next.corrected(), plan.insistOnDouble());
    return Optional.of(new Setup(plan, packed, factor, Optional.of(next), packed.roundedFinest()));
  }

  /**
   * Collective, on the reusable matrix that this was built for. The same hierarchy in another
   * cycle.
   */
  Setup repacked(PreparedMatrix matrix, Plan other) {
    return other.equals(plan) ? this : packed(matrix, other, blueprint.orElseThrow(), factor);
  }

  private static Setup packed(
      PreparedMatrix matrix, Plan plan, Blueprint blueprint, Optional<Factorisation> factor) {
    Hierarchy hierarchy = blueprint.corrected();
    CoarseSolve coarse =
        plan.coarse().orElse(DEFAULT_COARSE_SOLVE).forRows(hierarchy.coarsest().size());
    CycleSettings settings =
        new CycleSettings(
            plan.shape(),
            plan.smoother(),
            plan.sweeps(),
            coarse,
            plan.overcorrection(),
            plan.definite());
    Multigrid multigrid =
        Multigrid.pack(matrix.operator(), hierarchy, settings, plan.insistOnDouble());
    return new Setup(
        plan,
        multigrid,
        factor,
        Optional.of(blueprint).filter(_ -> matrix.reusable()),
        multigrid.roundedFinest());
  }
}
