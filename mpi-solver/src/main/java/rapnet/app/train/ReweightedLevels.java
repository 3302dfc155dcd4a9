package rapnet.app.train;

import java.util.Arrays;
import rapnet.app.train.TapedLevels.Operator;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.TrainableGeneral;
import rapnet.gnn.autodiff.Variable;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.LevelGraphs;
import rapnet.precond.amg.ReweightedSum;
import rapnet.precond.amg.Transfer;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** The general network's dampings and reweighted coarse operators, recorded on a tape. */
final class ReweightedLevels {
  private ReweightedLevels() {}

  static TapedLevels of(Tape tape, GeneralWeights weights, Hierarchy plain) {
    TapedLevels levels = TapedLevels.empty(plain.finest().symmetric());
    double scale = Arrays.stream(plain.finest().summary().diagonal()).average().orElseThrow();
    Operator operator = Operator.constant(plain.finest().matrix().local(), scale);
    for (LevelGraph graph : LevelGraphs.of(Workers.SERIAL, plain)) {
      TrainableGeneral.Output output = new TrainableGeneral(tape, weights).run(graph);
      levels.operators().add(operator);
      levels.addJacobi(overNorms(tape, output.damping(), operator));
      if (graph.coarserLevels() > 0) {
        Transfer transfer = plain.transfers().get(graph.finerLevels());
        levels.prolongations().add(Operator.constant(transfer.prolongation().local(), 1));
        levels.restrictions().add(Operator.constant(transfer.restriction().local(), 1));
        ReweightedSum sum =
            new ReweightedSum(graph, transfer, plain.levels().get(graph.finerLevels() + 1));
        operator = coarse(tape, sum, operator.values(), output, scale);
      }
    }
    return levels;
  }

  private static Operator coarse(
      Tape tape, ReweightedSum sum, Variable fine, TrainableGeneral.Output output, double scale) {
    CsrMatrix pattern = sum.coarse().matrix().local();
    int[] place = new int[fine.rows()];
    sum.forEachOwnedTerm(Workers.SERIAL, (from, to) -> place[from] = to);
    int[] crossing = output.crossing();
    Variable factor = output.factor();
    double[] value = new double[pattern.entries()];
    for (int edge = 0; edge < crossing.length; edge++) {
      value[place[crossing[edge]]] += scale * factor.value()[edge] * fine.value()[crossing[edge]];
    }
    double[] floor = new double[pattern.rows()];
    Arrays.setAll(floor, row -> sum.setDiagonal(row, value));
    Variable values = Variable.result(1, TapedLevels.rounded(value, scale));
    tape.onBackward(
        () -> {
          float[] gradient = values.gradient();
          for (int row = 0; row < floor.length; row++) {
            float ofDiagonal =
                sum.coarse().summary().diagonal()[row] == 0 ? 0 : gradient[pattern.find(row, row)];
            for (int entry = pattern.rowStart()[row];
                entry < pattern.rowStart()[row + 1];
                entry++) {
              gradient[entry] +=
                  ofDiagonal
                      * (float) (floor[row] == 0 ? -1 : floor[row] * Math.signum(value[entry]));
            }
          }
          for (int edge = 0; edge < crossing.length; edge++) {
            float ofSum = gradient[place[crossing[edge]]];
            factor.gradient()[edge] += ofSum * fine.value()[crossing[edge]];
            fine.gradient()[crossing[edge]] += ofSum * factor.value()[edge];
          }
        });
    return new Operator(pattern, values);
  }

  /** Each row's damping over its l1 norm, with the diagonal's sign. */
  private static Variable overNorms(Tape tape, Variable damping, Operator operator) {
    int[] start = operator.pattern().rowStart();
    Variable values = operator.values();
    float[] inverse = new float[damping.rows()];
    float[] weight = new float[inverse.length];
    for (int row = 0; row < inverse.length; row++) {
      int diagonal = operator.pattern().find(row, row);
      if (diagonal >= 0 && values.value()[diagonal] != 0) {
        float norm = 0;
        for (int entry = start[row]; entry < start[row + 1]; entry++) {
          norm += Math.abs(values.value()[entry]);
        }
        inverse[row] = Math.signum(values.value()[diagonal]) / norm;
        weight[row] = damping.value()[row] * inverse[row];
      }
    }
    Variable weights = Variable.result(1, weight);
    tape.onBackward(
        () -> {
          for (int row = 0; row < inverse.length; row++) {
            damping.gradient()[row] += weights.gradient()[row] * inverse[row];
            float ofNorm = -weights.gradient()[row] * weight[row] * Math.abs(inverse[row]);
            for (int entry = start[row]; values.tracked() && entry < start[row + 1]; entry++) {
              values.gradient()[entry] += ofNorm * Math.signum(values.value()[entry]);
            }
          }
        });
    return weights;
  }
}
