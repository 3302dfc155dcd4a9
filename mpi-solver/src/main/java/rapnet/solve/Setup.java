package rapnet.solve;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.analysis.Level;
import rapnet.analysis.RowRange;
import rapnet.analysis.SymmetricForm;
import rapnet.fault.BadInputException;
import rapnet.model.Model;
import rapnet.precond.DiagonalPreconditioner;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;
import rapnet.precond.Transformed;
import rapnet.precond.amg.HierarchySource;
import rapnet.precond.amg.Multigrid;
import rapnet.precond.direct.Factorisation;
import rapnet.precond.lu.SparseLu;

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
                    plan.method() == Method.LU
                        ? "the matrix's factors would take too long, or not fit on one rank; use"
                            + " the method auto"
                        : "the method direct takes only a small, symmetric, definite or"
                            + " semidefinite matrix with a narrow band; use the method auto"));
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
      case LU ->
          SparseLu.of(
                  matrix.workers(), matrix.level(), operator.scale(), SparseLu.MOST_MULTIPLICATIONS)
              .map(factor -> new Setup(plan, factor));
      default -> {
        HierarchySource source =
            HierarchySource.build(
                matrix.workers(),
                operator.backend(),
                form(matrix, plan).map(SymmetricForm::level).orElse(matrix.level()),
                matrix.nearNull(),
                plan.multigrid().orElseThrow(),
                plan.model().map(Model::weights));
        Preconditioner multigrid = pack(matrix, plan, source, null);
        yield Optional.of(
            new Setup(plan, multigrid, Optional.of(source).filter(_ -> keepsHierarchy)));
      }
    };
  }

  /** The cycle in words, if there is one. */
  public Optional<String> describeCycle() {
    String form = preconditioner instanceof Transformed ? ", on the symmetric form" : "";
    return multigrid().map(multigrid -> multigrid.describeCycle() + form);
  }

  Setup withKrylov(Krylov krylov, int restart) {
    return new Setup(plan.withKrylov(krylov, restart), preconditioner, source);
  }

  /** For new values, on the same aggregates. Empty if the set-up does not suit those values. */
  Optional<Setup> refreshed(PreparedMatrix matrix) {
    if (source.isEmpty()) {
      return attempt(matrix, plan, true);
    }
    Level before = source.get().plain().finest();
    Optional<SymmetricForm> form = before.symmetric() ? form(matrix, plan) : Optional.empty();
    if (preconditioner instanceof Transformed
        && form.filter(next -> next.hasPatternOf(before)).isEmpty()) {
      return Optional.empty();
    }
    return source
        .get()
        .refreshed(matrix.workers(), form.map(SymmetricForm::level).orElse(matrix.level()))
        .map(
            next ->
                new Setup(
                    plan, pack(matrix, plan, next, multigrid().orElseThrow()), Optional.of(next)));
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

  private Optional<Multigrid> multigrid() {
    Preconditioner inner =
        preconditioner instanceof Transformed wrapper ? wrapper.inner() : preconditioner;
    return inner instanceof Multigrid multigrid ? Optional.of(multigrid) : Optional.empty();
  }

  private static Optional<SymmetricForm> form(PreparedMatrix matrix, Plan plan) {
    return plan.takesSymmetricForm() ? matrix.analysis().symmetricForm() : Optional.empty();
  }

  private static Preconditioner pack(
      PreparedMatrix matrix, Plan plan, HierarchySource source, @Nullable Multigrid before) {
    PackedOperator given = matrix.operator();
    Level finest = source.plain().finest();
    boolean onForm = finest.symmetric() && !matrix.level().symmetric();
    PackedOperator operator =
        onForm ? given.beside(finest.matrix(), RowRange.of(finest).scale()) : given;
    Multigrid multigrid =
        Multigrid.pack(
            matrix.workers(),
            operator,
            source.corrected(),
            plan.multigrid().orElseThrow().cycle(),
            plan.insistOnDouble(),
            before);
    return onForm
        ? Transformed.of(given, form(matrix, plan).orElseThrow().transform(), operator, multigrid)
        : multigrid;
  }
}
