package rapnet.app.train;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import rapnet.gnn.Weights;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.Variable;
import rapnet.gnn.kernel.SparseBlocks;

/** The loss of a network on one system, and its gradient. */
final class Objective {
  private static final int ITERATED_CYCLES = 4;
  private static final int MOST_RESTARTS = 8;

  // In single precision, a squared residual below this fraction of the initial one is rounding.
  private static final double GMRES_FLOOR = 1e-9;

  private final Tape tape = Tape.recording();
  private final SparseOps ops = new SparseOps(tape);
  private final Weights weights;
  private final TrainingSystem system;

  private final Recipe recipe;
  private final DifferentiableCycle corrected;
  private double rescaling;

  /** Smoothed errors of unit norm, and noise if the loss has a part under GMRES. */
  record Errors(float[] smooth, float[] noise) {}

  /** The gradient is laid out as {@link Parameters#flatten}. */
  record Evaluation(double loss, float[] gradient) {}

  Objective(Weights weights, TrainingSystem system, Recipe recipe) {
    this.weights = weights;
    this.system = system;
    this.recipe = recipe;

    corrected =
        new DifferentiableCycle(
            TapedLevels.of(tape, weights, system.plain(), recipe), system, recipe);
  }

  /** Draws the initial errors. They count as constants in the gradient. */
  Errors drawErrors(RandomGenerator random) {
    float[] smooth =
        switch (recipe.loss()) {
          case PAPER ->
              SmoothErrors.draw(
                  new DifferentiableCycle(
                      TapedLevels.uncorrected(ops, system.plain()), system, recipe),
                  system.rows(),
                  random);
          case ITERATED -> SmoothErrors.draw(corrected, system.rows(), random);
          case KRYLOV -> KrylovLoss.drawError(corrected, system.rows(), random);
        };
    return new Errors(
        smooth, SmoothErrors.noise(recipe.gmresWeight() > 0 ? system.rows() : 0, random));
  }

  /** Uses up the tape, so it is called once. */
  Evaluation evaluate(Errors errors) {
    Variable smooth = Variable.constant(SparseOps.COLUMNS, errors.smooth());
    Variable loss =
        switch (recipe.loss()) {
          case PAPER ->
              ops.mean(ops.squaredNorms(corrected.reduce(ops, smooth)), share -> share, _ -> 1);
          case ITERATED -> iterated(smooth);
          case KRYLOV -> new KrylovLoss(ops, corrected).of(smooth);
        };
    double value = loss.value()[0] + rescaling;
    if (recipe.gmresWeight() > 0) {
      Variable underGmres = underGmres(Variable.constant(SparseOps.COLUMNS, errors.noise()));
      value += underGmres.value()[0];
      // Seeding a second output makes the backward pass differentiate the sum of both losses.
      underGmres.gradient()[0] = 1;
    }
    return new Evaluation(value, tape.gradient(loss, weights.parameters()));
  }

  private Variable iterated(Variable start) {
    Variable error = start;
    for (int cycle = 0; cycle < ITERATED_CYCLES; cycle++) {
      error = corrected.reduce(ops, error);
      // This keeps a diverging cycle within float's range, and only shifts the logarithm.
      double largest = largest(error.value());
      if (largest > 1e3) {
        error =
            ops.add(
                Variable.constant(SparseOps.COLUMNS, new float[start.value().length]),
                (float) (1 / largest),
                error);
        rescaling += 2 * StrictMath.log(largest);
      }
    }
    return ops.mean(ops.squaredNorms(error), StrictMath::log, share -> 1 / share);
  }

  /** Starts from noise, like a solve: a few steps on smooth errors would reward doing nothing. */
  private Variable underGmres(Variable noise) {
    Variable residual = corrected.residualOf(ops, noise);
    double start = mean(SparseBlocks.columnDots(residual.value(), residual.value()));
    Variable squares = ops.squaredNorms(residual);
    for (int restart = 0;
        restart < MOST_RESTARTS && mean(squares.value()) > GMRES_FLOOR * start;
        restart++) {
      residual = corrected.restart(ops, residual);
      squares = ops.squaredNorms(residual);
    }
    double weight = recipe.gmresWeight();
    return ops.mean(
        squares, square -> weight * StrictMath.log(square / start), square -> weight / square);
  }

  private static double mean(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).average().orElseThrow();
  }

  private static double largest(float[] values) {
    float largest = 0;
    for (float value : values) {
      largest = value > largest ? value : largest;
    }
    return largest;
  }
}
