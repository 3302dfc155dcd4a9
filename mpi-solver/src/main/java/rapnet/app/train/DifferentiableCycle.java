package rapnet.app.train;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import rapnet.gnn.autodiff.Projection;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Variable;
import rapnet.model.TrainedCycle;

/** A V-cycle whose operations are recorded on a tape, for reverse-mode differentiation. */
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
    boolean coarsest = depth == levels.prolongations().size();
    int repeats = coarsest ? settings.coarse().sweeps() : settings.sweeps();
    List<TapedLevels.Sweep> sweeps =
        Collections.nCopies(repeats, levels.sweeps().get(depth)).stream()
            .flatMap(List::stream)
            .toList();
    Variable x =
        smooth(ops, depth, sweeps.subList(1, sweeps.size()), b, sweeps.getFirst().apply(ops, b));
    if (coarsest) {
      return x;
    }
    Variable residual = ops.add(b, -1, levels.operators().get(depth).times(ops, x));
    Variable coarse = cycle(ops, depth + 1, levels.restrictions().get(depth).times(ops, residual));
    return smooth(
        ops,
        depth,
        sweeps.reversed(),
        b,
        ops.add(x, 1, levels.prolongations().get(depth).times(ops, coarse)));
  }

  private Variable smooth(
      SparseOps ops, int depth, List<TapedLevels.Sweep> sweeps, Variable b, Variable start) {
    Variable x = start;
    for (TapedLevels.Sweep sweep : sweeps) {
      Variable residual = ops.add(b, -1, levels.operators().get(depth).times(ops, x));
      x = ops.add(x, 1, sweep.apply(ops, residual));
    }
    return x;
  }
}
