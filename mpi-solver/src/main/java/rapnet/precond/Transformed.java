package rapnet.precond;

import java.util.List;
import java.util.Optional;
import rapnet.backend.Backend;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.dist.DistributedMatrix;

/**
 * Preconditions A by a preconditioner of {@code T A}.
 *
 * @param transform T, in the precision of that preconditioner
 */
public record Transformed(Backend.Space space, Backend.Matrix transform, Preconditioner inner)
    implements Preconditioner {
  /** Collective. {@code product} is T times {@code operator}, packed with a scale of its own. */
  public static Transformed of(
      PackedOperator operator,
      DistributedMatrix transform,
      PackedOperator product,
      Preconditioner inner) {
    Backend.Space space = operator.space();
    double scale = product.scale() / operator.scale();
    return new Transformed(
        space, operator.backend().pack(transform, scale, space, space, inner.precision()), inner);
  }

  @Override
  public Action in(Workspace work) {
    Action action = inner.in(work);
    Vector transformed = work.vector(space, precision());
    return new InPrecision(
        work,
        space,
        precision(),
        (residual, correction) -> {
          work.multiply(transform, residual, transformed);
          action.apply(transformed, correction);
        });
  }

  @Override
  public List<LevelSize> levels() {
    return inner.levels();
  }

  @Override
  public Optional<String> whyDouble() {
    return inner.whyDouble();
  }
}
