package rapnet.saddle;

import static rapnet.config.Settings.BLOCK_SIZE;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.PARTITION;

import rapnet.Krylov;
import rapnet.Method;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.config.Partition;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.platform.Platform;
import rapnet.precond.DotProducts;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;
import rapnet.solve.KnownModes;
import rapnet.solve.Plan;
import rapnet.solve.Purpose;
import rapnet.solve.Solver;
import rapnet.sparse.Permutations;

/**
 * The preconditioner of one scalar unknown.
 *
 * @param rows where the caller's rows lie in the block's own order
 */
record ScalarBlock(
    PackedOperator operator, Plan plan, Preconditioner preconditioner, Placement rows) {
  /** Collective. {@code name} is for messages. */
  static ScalarBlock setUp(
      Platform platform, Settings settings, DistributedMatrix matrix, String name) {
    // Only the whole system iterates, and a block's rows must stay on the ranks that own them.
    Settings own =
        settings
            .without(KRYLOV)
            .with(PARTITION, new Partition(Partition.Kind.ROWS))
            .without(BLOCK_SIZE);
    if (settings.isAuto() && settings.get(KRYLOV) == Krylov.NONE) {
      // The blocks commute only roughly, so the iteration alone needs a cycle that undershoots.
      own = own.with(Settings.METHOD, Method.AGG);
    }
    Solver solver;
    try {
      solver = Solver.setUp(platform, own, matrix, KnownModes.NONE, Purpose.BLOCK);
    } catch (BadInputException refusal) {
      String cause = String.valueOf(refusal.getMessage());
      String counting = cause.startsWith("row ") ? ", counting rows from one" : "";
      throw new BadInputException("in " + name + counting + ": " + cause, refusal);
    }
    int[] order = solver.matrix().ordering().order();
    return new ScalarBlock(
        solver.matrix().operator(),
        solver.setup().plan(),
        solver.setup().preconditioner(),
        order == null
            ? Placement.all(matrix.rows())
            : new Placement(matrix.rows(), Permutations.inverse(order)));
  }

  Backend.Space space() {
    return operator.space();
  }

  /** The block's preconditioner, with the vectors that one solve needs for it. */
  static final class Inverse {
    final Vector rightSide;
    final Vector solution;
    private final Workspace work;
    private final Preconditioner.Action action;
    private final DotProducts squares;
    private final double matrixScale;
    private final double[] factor;

    Inverse(ScalarBlock block, Workspace work) {
      this.work = work;
      rightSide = work.vector(block.space(), Precision.DOUBLE);
      solution = work.vector(block.space(), Precision.DOUBLE);
      action = block.preconditioner().in(work);
      squares = new DotProducts(work, block.rows().layout().comm(), 1);
      matrixScale = block.operator().scale();
      factor = new double[work.columns()];
    }

    /** Collective. Sets the solution, and overwrites the right-hand side. */
    void apply() {
      // The unknowns' units may differ by more than single precision's range, so normalise first.
      squares.add(0, rightSide, rightSide);
      squares.reduce(0, 1);
      for (int column = 0; column < factor.length; column++) {
        factor[column] = Math.scalb(1.0, -(Math.getExponent(squares.get(0, column)) / 2));
      }
      work.scale(factor, rightSide, rightSide);
      action.apply(rightSide, solution);
      for (int column = 0; column < factor.length; column++) {
        factor[column] = matrixScale / factor[column];
      }
      work.scale(factor, solution, solution);
    }
  }
}
