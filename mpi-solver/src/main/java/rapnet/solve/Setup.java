package rapnet.solve;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.Krylov;
import rapnet.fault.BadInputException;
import rapnet.model.Model;
import rapnet.precond.DiagonalPreconditioner;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;
import rapnet.precond.amg.CycleSettings;
import rapnet.precond.amg.HierarchySource;
import rapnet.precond.amg.Multigrid;
import rapnet.precond.direct.Factorisation;

/**
 * A plan, carried out: the preconditioner that is ready for any number of solves. Whatever makes
 * one is collective.
 *
 * @param source present if a hierarchy was kept, so that it can be packed again or refreshed
 */
public record Setup(Plan plan, Preconditioner preconditioner, Optional<HierarchySource> source) {
  public Setup(Plan plan, Preconditioner preconditioner) {
    this(plan, preconditioner, Optional.empty());
  }

  static Setup build(PreparedMatrix matrix, Plan plan, boolean keepsHierarchy) {
    return attempt(matrix, plan, keepsHierarchy)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the method direct takes only a small, symmetric, definite or semidefinite"
                        + " matrix with a narrow band; use the method auto"));
  }

  /** Empty if the method does not take this matrix. */
  static Optional<Setup> attempt(PreparedMatrix matrix, Plan plan, boolean keepsHierarchy) {
    PackedOperator operator = matrix.operator();
    return switch (plan.method()) {
      case JACOBI ->
          Optional.of(
              new Setup(
                  plan,
                  DiagonalPreconditioner.of(operator, matrix.level(), plan.insistOnDouble())));
      case DIRECT ->
          Factorisation.symbolic(matrix.level())
              .flatMap(symbolic -> symbolic.factor(operator.scale()))
              .map(factor -> new Setup(plan, factor));
      default -> {
        HierarchySource source =
            HierarchySource.build(
                matrix.workers(),
                operator.backend(),
                matrix.level(),
                matrix.nearNull(),
                plan.multigrid().orElseThrow(),
                plan.model().map(Model::weights));
        Multigrid multigrid = pack(matrix, plan, source, null);
        yield Optional.of(
            new Setup(plan, multigrid, Optional.of(source).filter(_ -> keepsHierarchy)));
      }
    };
  }

  /** The cycle in words, if there is one. */
  public Optional<String> describeCycle() {
    return preconditioner instanceof Multigrid multigrid
        ? Optional.of(multigrid.describeCycle())
        : Optional.empty();
  }

  Setup withKrylov(Krylov krylov, int restart) {
    return new Setup(plan.withKrylov(krylov, restart), preconditioner, source);
  }

  /** For new values, on the same aggregates. Empty if the method does not take those values. */
  Optional<Setup> refreshed(PreparedMatrix matrix) {
    if (source.isEmpty()) {
      return attempt(matrix, plan, true);
    }
    HierarchySource next = source.get().refreshed(matrix.workers(), matrix.level());
    return Optional.of(
        new Setup(plan, pack(matrix, plan, next, (Multigrid) preconditioner), Optional.of(next)));
  }

  /** The same method on the same matrix, in another cycle or precision. */
  Setup repacked(PreparedMatrix matrix, Plan other) {
    if (other.equals(plan)) {
      return this;
    }
    return source.isEmpty()
        ? build(matrix, other, true)
        : new Setup(other, pack(matrix, other, source.get(), null), source);
  }

  private static Multigrid pack(
      PreparedMatrix matrix, Plan plan, HierarchySource source, @Nullable Multigrid before) {
    CycleSettings cycle = plan.multigrid().orElseThrow().cycle();
    return Multigrid.pack(
        matrix.workers(),
        matrix.operator(),
        source.corrected(),
        cycle,
        plan.insistOnDouble(),
        before);
  }
}
