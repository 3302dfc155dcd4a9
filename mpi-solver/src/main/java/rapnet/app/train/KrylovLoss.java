package rapnet.app.train;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import rapnet.gnn.autodiff.Projection;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.Variable;

/**
 * The logarithm of the iterations that a Krylov method needs to gain a fixed number of digits, at
 * the rate of its first steps. The logarithm weights all systems alike, as in a geometric mean.
 */
record KrylovLoss(SparseOps ops, DifferentiableCycle cycle) {
  private static final int CG_STEPS = 10;
  private static final int GMRES_STEPS = 14;

  // In single precision, a squared norm below this fraction of the initial one is rounding.
  private static final double FLOOR = 1e-8;

  // Keeps the loss finite where a method gains nothing.
  private static final double LEAST_GAIN = 0.1;

  /** An error like the one that a solve for a random right-hand side starts from. */
  static float[] drawError(DifferentiableCycle cycle, int rows, RandomGenerator random) {
    SparseOps ops = new SparseOps(Tape.notRecording());
    Variable noise =
        cycle.withoutNullPart(
            ops, Variable.constant(SparseOps.COLUMNS, SmoothErrors.noise(rows, random)));
    Variable error = cycle.withoutNullPart(ops, cycle.apply(ops, noise));
    SmoothErrors.normalise(error.value(), ops.squaredNorms(error).value());
    return error.value();
  }

  Variable of(Variable error) {
    return cycle.isSymmetric() ? underCg(error) : underGmres(error);
  }

  /** Measures CG's progress in the error's energy norm, which never rises. */
  private Variable underCg(Variable start) {
    Variable error = start;
    Variable residual = cycle.residualOf(ops, error);
    float[] first = ops.dots(error, residual).value();
    Variable direction = cycle.withoutNullPart(ops, cycle.apply(ops, residual));
    for (int steps = 1; ; steps++) {
      Variable image = cycle.residualOf(ops, direction);
      Variable curvature = ops.dots(direction, image);
      error = ops.subtractQuotient(error, ops.dots(error, image), curvature, direction);
      residual = cycle.residualOf(ops, error);
      Variable energy = ops.dots(error, residual);
      if (steps == CG_STEPS || isRounding(energy, first)) {
        return iterations(energy, first, steps);
      }
      Variable next = cycle.withoutNullPart(ops, cycle.apply(ops, residual));
      direction = ops.subtractQuotient(next, ops.dots(next, image), curvature, direction);
    }
  }

  /** Runs GMRES in its conjugate residual form, without a restart. */
  private Variable underGmres(Variable error) {
    Variable residual = cycle.residualOf(ops, error);
    float[] first = ops.squaredNorms(residual).value();
    List<Variable> images = new ArrayList<>();
    while (true) {
      Variable image = cycle.residualOf(ops, cycle.apply(ops, residual));
      for (Variable earlier : images) {
        image = Projection.remove(ops.tape(), image, earlier);
      }
      images.add(image);
      residual = Projection.remove(ops.tape(), residual, image);
      Variable squares = ops.squaredNorms(residual);
      if (images.size() == GMRES_STEPS || isRounding(squares, first)) {
        return iterations(squares, first, images.size());
      }
    }
  }

  private static boolean isRounding(Variable squares, float[] first) {
    return IntStream.range(0, first.length)
        .anyMatch(column -> squares.value()[column] < FLOOR * first[column]);
  }

  private Variable iterations(Variable squares, float[] first, int steps) {
    float[] inverse = new float[first.length];
    for (int column = 0; column < first.length; column++) {
      inverse[column] = 1 / first[column];
    }
    return ops.mean(
        ops.scaleColumns(inverse, squares),
        share -> StrictMath.log(steps / gain(share)),
        share -> 1 / (share * gain(share)));
  }

  private static double gain(double share) {
    return LEAST_GAIN - StrictMath.log(share);
  }
}
