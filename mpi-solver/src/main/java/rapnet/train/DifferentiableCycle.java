package rapnet.train;

import java.util.Arrays;
import rapnet.gnn.autodiff.Projection;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Variable;
import rapnet.model.TrainedCycle;

/** A V-cycle on a tape. */
final class DifferentiableCycle {
  private final TapedLevels levels;
  private final TrainedCycle settings;
  private final float overshoot;
  private final int[] floatingPart;
  private final boolean floats;

  DifferentiableCycle(TapedLevels levels, TrainingSystem system, Recipe recipe) {
    this.levels = levels;
    settings = recipe.trainingCycle();
    overshoot = (float) (1 + recipe.margin());
    floatingPart = system.floatingPart();
    floats = Arrays.stream(floatingPart).anyMatch(part -> part >= 0);
  }

  boolean isSymmetric() {
    return levels.symmetric();
  }

  /** The correction for a residual. */
  Variable apply(SparseOps ops, Variable residual) {
    return cycle(ops, 0, residual);
  }

  Variable withoutNullPart(SparseOps ops, Variable x) {
    return floats ? ops.removeMeans(x, floatingPart) : x;
  }

  /** The error that one cycle leaves of {@code error}, without its null part. */
  Variable reduce(SparseOps ops, Variable error) {
    Variable correction = cycle(ops, 0, residualOf(ops, error));
    return ops.removeMeans(ops.add(error, -overshoot, correction), floatingPart);
  }

  /** The residual that one restart of GMRES(2) leaves, in its conjugate residual form. */
  Variable restart(SparseOps ops, Variable residual) {
    Variable first = residualOf(ops, cycle(ops, 0, residual));
    Variable halfway = Projection.remove(ops.tape(), residual, first);
    Variable second = Projection.remove(ops.tape(), residualOf(ops, cycle(ops, 0, halfway)), first);
    return Projection.remove(ops.tape(), halfway, second);
  }

  Variable residualOf(SparseOps ops, Variable error) {
    return levels.operators().getFirst().times(ops, error);
  }

  private Variable cycle(SparseOps ops, int depth, Variable b) {
    Variable x = ops.scaleRows(levels.weights().get(depth), b);
    if (depth == levels.prolongations().size()) {
      return smooth(ops, depth, settings.coarse().sweeps() - 1, b, x);
    }
    x = smooth(ops, depth, settings.sweeps() - 1, b, x);
    Variable residual = ops.add(b, -1, levels.operators().get(depth).times(ops, x));
    Variable coarse = cycle(ops, depth + 1, levels.restrictions().get(depth).times(ops, residual));
    return smooth(
        ops,
        depth,
        settings.sweeps(),
        b,
        ops.add(x, 1, levels.prolongations().get(depth).times(ops, coarse)));
  }

  private Variable smooth(SparseOps ops, int depth, int sweeps, Variable b, Variable start) {
    Variable x = start;
    for (int sweep = 0; sweep < sweeps; sweep++) {
      Variable residual = ops.add(b, -1, levels.operators().get(depth).times(ops, x));
      x = ops.add(x, 1, ops.scaleRows(levels.weights().get(depth), residual));
    }
    return x;
  }
}
