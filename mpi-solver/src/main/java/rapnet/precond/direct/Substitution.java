package rapnet.precond.direct;

import java.util.Arrays;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Reduction;
import rapnet.dist.RowLayout;
import rapnet.precond.Preconditioner;

/** Applies a factor to distributed vectors, with the buffers that one solve needs for that. */
final class Substitution implements Preconditioner.Action {
  private static final int HEIGHT = Panels.HEIGHT;

  private final Cholesky factor;
  private final RowLayout rows;
  private final Workspace work;
  private final double[][] owned;
  private final double[] ones;
  private final double[] panel;

  Substitution(Cholesky factor, RowLayout rows, Workspace work) {
    this.factor = factor;
    this.rows = rows;
    this.work = work;
    owned = new double[work.columns()][rows.owned()];
    ones = new double[work.columns()];
    Arrays.fill(ones, 1);
    panel = new double[factor.envelope().paddedRows() * HEIGHT];
  }

  @Override
  public void apply(Vector residual, Vector correction) {
    work.download(residual, ones, owned);
    for (int first = 0; first < owned.length; first += HEIGHT) {
      solve(first, Math.min(owned.length, first + HEIGHT));
    }
    work.upload(owned, ones, correction);
  }

  private void solve(int first, int end) {
    int[] position = factor.envelope().position();
    int offset = Math.toIntExact(rows.first());
    Arrays.fill(panel, 0);
    for (int column = first; column < end; column++) {
      for (int row = 0; row < owned[column].length; row++) {
        panel[position[offset + row] * HEIGHT + column - first] = owned[column][row];
      }
    }
    rows.comm().allReduce(panel, panel.length, Reduction.SUM);
    factor.solve(panel);
    for (int column = first; column < end; column++) {
      for (int row = 0; row < owned[column].length; row++) {
        owned[column][row] = panel[position[offset + row] * HEIGHT + column - first];
      }
    }
  }
}
