package rapnet.solve;

import java.util.EnumSet;
import java.util.Optional;
import java.util.function.UnaryOperator;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.config.Labels;
import rapnet.model.Model;
import rapnet.precond.amg.Coarsening;
import rapnet.precond.amg.CycleSettings;
import rapnet.precond.amg.MultigridPlan;
import rapnet.precond.amg.SmootherKind;

/**
 * A solver with every choice made.
 *
 * @param multigrid empty for the diagonal and the factors
 * @param insistOnDouble a reason to run the preconditioner in double precision in any case
 * @param why this method was chosen
 */
public record Plan(
    Method method,
    Optional<Model> model,
    Optional<MultigridPlan> multigrid,
    Krylov krylov,
    int restart,
    Optional<String> insistOnDouble,
    String why) {
  /** Such as "agg with gmres(30)". */
  public String describe() {
    return Labels.of(method)
        + (isNodal() ? " on near-null vectors" : "")
        + (smoothsWith(SmootherKind.CHEBYSHEV) ? " and a Chebyshev smoother" : "")
        + switch (krylov) {
          case NONE -> " alone";
          case GMRES -> " with gmres(" + restart + ")";
          default -> " with " + Labels.of(krylov);
        };
  }

  /** What follows the method in a summary: the model, and the reason for the choice. */
  public String explain() {
    return model
            .map(used -> ", model " + used.name())
            .orElse(method == Method.RAPNET ? ", no model" : "")
        + " ("
        + why
        + ")";
  }

  /** Whether the hierarchy is built from near-null vectors. */
  public boolean isNodal() {
    return multigrid.isPresent() && multigrid.get().coarsening() == Coarsening.NODAL;
  }

  /** Whether it makes any use of a block size or of near-null vectors. */
  public boolean usesNodes() {
    return isNodal() || multigrid.filter(plan -> plan.fields() > 1).isPresent();
  }

  /** Whether a hierarchy is built for a matrix's symmetric form, where it has one. */
  boolean takesSymmetricForm() {
    return multigrid.isPresent()
        && EnumSet.of(Coarsening.STANDARD, Coarsening.QUICK, Coarsening.NODAL)
            .contains(multigrid.get().coarsening());
  }

  public Plan withKrylov(Krylov other, int otherRestart) {
    return new Plan(method, model, multigrid, other, otherRestart, insistOnDouble, why);
  }

  boolean smoothsWith(SmootherKind smoother) {
    return multigrid.isPresent() && multigrid.get().cycle().smoother() == smoother;
  }

  Plan withCycle(UnaryOperator<CycleSettings> change) {
    Optional<MultigridPlan> changed =
        multigrid.map(plan -> plan.withCycle(change.apply(plan.cycle())));
    return new Plan(method, model, changed, krylov, restart, insistOnDouble, why);
  }

  Plan withSmoother(SmootherKind smoother, int sweeps) {
    return withCycle(cycle -> cycle.withSmoother(smoother, sweeps));
  }

  Plan notInDoubleFor(String reason) {
    Optional<String> other = insistOnDouble.filter(given -> !given.equals(reason));
    return new Plan(method, model, multigrid, krylov, restart, other, why);
  }

  Plan inDouble(String reason) {
    return new Plan(
        method, model, multigrid, krylov, restart, Optional.of(insistOnDouble.orElse(reason)), why);
  }
}
