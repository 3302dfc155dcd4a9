package rapnet.app.train;

import static rapnet.app.train.TapedLevels.rounded;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import rapnet.analysis.Level;
import rapnet.app.train.TapedLevels.Operator;
import rapnet.gnn.Ablation;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.TrainableRapnet;
import rapnet.gnn.autodiff.Variable;
import rapnet.precond.DiagonalPreconditioner;
import rapnet.precond.amg.CoarseUpdate;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.NetworkInput;
import rapnet.precond.amg.Transfer;
import rapnet.sparse.CsrMatrix;

/** The paper's corrections of transfers and coarse operators, recorded for differentiation. */
final class CorrectedLevels {
  private CorrectedLevels() {}

  /** With no corrections at all, this is plain aggregation. */
  static TapedLevels of(
      SparseOps ops,
      NetworkInput input,
      List<TrainableRapnet.Output> corrections,
      Ablation ablation) {
    TapedLevels levels = TapedLevels.empty(false);
    Hierarchy hierarchy = input.plain();
    double scale = input.scales()[0];
    add(
        ops,
        levels,
        hierarchy.finest(),
        Operator.constant(hierarchy.finest().matrix().local(), scale).values());
    for (int pair = 0; pair < hierarchy.transfers().size(); pair++) {
      TrainableRapnet.Output output = corrections.isEmpty() ? null : corrections.get(pair);
      Transfer transfer = hierarchy.transfers().get(pair);
      TrainableRapnet.Output ofTransfers = ablation == Ablation.TRANSFERS ? null : output;
      levels
          .prolongations()
          .add(
              transfer(
                  ops,
                  transfer.prolongation().local(),
                  ofTransfers == null ? null : ofTransfers.prolongation()));
      levels
          .restrictions()
          .add(
              transfer(
                  ops,
                  transfer.restriction().local(),
                  ofTransfers == null ? null : ofTransfers.restriction()));
      CoarseUpdate update = input.coarseUpdate(pair);
      float[] plain = rounded(update.level().matrix().local().value(), scale);
      Variable values =
          output == null || ablation == Ablation.COARSE
              ? Variable.constant(1, plain)
              : ops.shift(
                  plain,
                  output.coarse(),
                  out -> rounded(update.changes(out), scale),
                  gradient -> rounded(update.outputGradient(gradient), scale));
      add(ops, levels, update.level(), values);
    }
    return levels;
  }

  private static void add(SparseOps ops, TapedLevels levels, Level level, Variable values) {
    CsrMatrix pattern = level.matrix().local();
    int[] diagonalAt = new int[pattern.rows()];
    Arrays.setAll(
        diagonalAt, row -> level.summary().diagonal()[row] == 0 ? -1 : pattern.find(row, row));
    levels.operators().add(new Operator(pattern, values));
    levels.addJacobi(ops.reciprocals((float) DiagonalPreconditioner.DAMPING, values, diagonalAt));
  }

  private static Operator transfer(SparseOps ops, CsrMatrix plain, @Nullable Variable change) {
    return change == null
        ? Operator.constant(plain, 1)
        : new Operator(
            plain,
            ops.shift(
                rounded(plain.value(), 1),
                change,
                UnaryOperator.identity(),
                UnaryOperator.identity()));
  }
}
