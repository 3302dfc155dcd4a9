package rapnet.app.train;

import java.util.Arrays;
import rapnet.app.train.TapedLevels.Operator;
import rapnet.dist.Accumulator;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.Variable;
import rapnet.sparse.CsrMatrix;

/**
 * The coarse operator {@code Q' A P} on a tape. With G its gradient, P gets {@code A' Q G}, Q gets
 * {@code A P G'}, and A gets {@code Q G P'}.
 */
final class TapedGalerkin {
  private TapedGalerkin() {}

  /** The patterns of A and of the known product hold {@code scale} times the taped values. */
  static Operator of(
      Tape tape,
      Operator test,
      Operator fine,
      Operator prolongator,
      CsrMatrix coarse,
      double scale) {
    Variable values = Variable.result(1, TapedLevels.rounded(coarse.value(), scale));
    tape.onBackward(
        () -> {
          double[] ofValues = new double[coarse.entries()];
          Arrays.setAll(ofValues, entry -> values.gradient()[entry]);
          CsrMatrix gradient = coarse.withValues(ofValues);
          CsrMatrix a = fine.pattern();
          spread(a, scale, test.pattern(), gradient, prolongator, fine.values().gradient());
          spread(
              a.transpose(),
              scale,
              prolongator.pattern(),
              gradient.transpose(),
              test,
              new float[a.entries()]);
        });
    return new Operator(coarse, values);
  }

  /** Adds {@code A' Q G} to the gradient of P, and {@code Q G P'} to {@code ofEntries}. */
  private static void spread(
      CsrMatrix a,
      double scale,
      CsrMatrix q,
      CsrMatrix g,
      Operator prolongator,
      float[] ofEntries) {
    CsrMatrix p = prolongator.pattern();
    float[] ofProlongator = prolongator.values().gradient();
    Accumulator product = new Accumulator(g.columns());
    for (int row = 0; row < a.rows(); row++) {
      product.clear();
      product.addProduct(q, row, g);
      for (int entry = a.rowStart()[row]; entry < a.rowStart()[row + 1]; entry++) {
        int node = a.column()[entry];
        double value = a.value()[entry] / scale;
        double ofEntry = 0;
        for (int at = p.rowStart()[node]; at < p.rowStart()[node + 1]; at++) {
          ofProlongator[at] += (float) (value * product.get(p.column()[at]));
          ofEntry += p.value()[at] * product.get(p.column()[at]);
        }
        ofEntries[entry] += (float) ofEntry;
      }
    }
  }
}
