package rapnet.precond;

import java.util.List;
import java.util.Optional;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Workspace;

/** One damped Jacobi sweep from zero. The damping matters only without a Krylov method. */
public record DiagonalPreconditioner(
    Backend.Space space,
    Backend.Diagonal weights,
    List<LevelSize> levels,
    Optional<String> whyDouble)
    implements Preconditioner {
  /** The paper's factor on a Jacobi sweep. */
  public static final double DAMPING = 0.6;

  /** Collective. {@code insistOnDouble} is a reason, if any, not to use single precision. */
  public static DiagonalPreconditioner of(
      PackedOperator operator, Level level, Optional<String> insistOnDouble) {
    Optional<String> whyDouble =
        insistOnDouble.or(
            () -> PrecisionChoice.needOfDouble(List.of(level), null, operator.scale()));
    Precision precision = whyDouble.isPresent() ? Precision.DOUBLE : Precision.SINGLE;
    // The iteration will want this copy, and making it is part of the set-up.
    Backend.Matrix _ = operator.matrix(precision);
    return new DiagonalPreconditioner(
        operator.space(),
        operator.backend().pack(weights(level, operator.scale()), operator.space(), precision),
        List.of(LevelSize.of(level.matrix())),
        whyDouble);
  }

  /** The Jacobi weights of {@code scale} times the matrix. A zero diagonal gets weight zero. */
  public static double[] weights(Level level, double scale) {
    double[] diagonal = level.summary().diagonal();
    double[] weight = new double[diagonal.length];
    for (int row = 0; row < weight.length; row++) {
      weight[row] = RowSummary.quotient(DAMPING, scale * diagonal[row]);
    }
    return weight;
  }

  @Override
  public Action in(Workspace work) {
    return new InPrecision(work, space, precision(), (b, x) -> work.weigh(weights, b, x));
  }

  @Override
  public boolean isDiagonal() {
    return true;
  }
}
