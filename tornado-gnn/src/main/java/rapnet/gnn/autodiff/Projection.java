package rapnet.gnn.autodiff;

import rapnet.gnn.kernel.Elementwise;
import rapnet.gnn.kernel.SparseBlocks;

/** A differentiable orthogonal projection, from which a minimal-residual method is built. */
public final class Projection {
  private static final int COLUMNS = SparseOps.COLUMNS;

  private Projection() {}

  /** Subtracts from each column of {@code x} its component along that column of {@code v}. */
  public static Variable remove(Tape tape, Variable x, Variable v) {
    float[] inverseSquare = SparseBlocks.columnDots(v.value(), v.value());
    float[] negatedShare = SparseBlocks.columnDots(x.value(), v.value());
    for (int column = 0; column < COLUMNS; column++) {
      inverseSquare[column] = 1 / inverseSquare[column];
      negatedShare[column] *= -inverseSquare[column];
    }
    Variable y = Variable.result(COLUMNS, x.value().clone());
    SparseBlocks.addScaledColumns(negatedShare, v.value(), y.value());
    tape.onBackward(
        () -> {
          float[] gradient = y.gradient();
          float[] along = SparseBlocks.columnDots(gradient, v.value());
          for (int column = 0; column < COLUMNS; column++) {
            along[column] *= -inverseSquare[column];
          }
          // With g' the gradient less its part along v: dx = g', and dv = -share g' + along y.
          float[] across = gradient.clone();
          SparseBlocks.addScaledColumns(along, v.value(), across);
          Elementwise.addScaled(1, across, 0, x.gradient(), 0, across.length);
          SparseBlocks.addScaledColumns(negatedShare, across, v.gradient());
          SparseBlocks.addScaledColumns(along, y.value(), v.gradient());
        });
    return y;
  }
}
