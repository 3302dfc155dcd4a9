package rapnet.train;

import java.util.ArrayList;
import java.util.List;
import rapnet.amg.Hierarchy;
import rapnet.amg.NetworkInput;
import rapnet.gnn.Ablation;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.Units;
import rapnet.gnn.Weights;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.TrainableRapnet;
import rapnet.gnn.autodiff.Variable;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A hierarchy whose values may carry gradients, scaled so that the finest entries are near one.
 *
 * @param weights of a Jacobi sweep on each level
 * @param symmetric whether a cycle over these is
 */
record TapedLevels(
    List<Operator> operators,
    List<Variable> weights,
    List<Operator> prolongations,
    List<Operator> restrictions,
    boolean symmetric) {

  record Operator(CsrMatrix pattern, Variable values) {
    static Operator constant(CsrMatrix matrix, double scale) {
      return new Operator(matrix, Variable.constant(1, rounded(matrix.value(), scale)));
    }

    Variable times(SparseOps ops, Variable x) {
      return ops.multiply(pattern, values, x);
    }
  }

  /** As the network makes them of a plain hierarchy on one rank. */
  static TapedLevels of(Tape tape, Weights weights, Hierarchy plain) {
    return switch (weights) {
      case RapnetWeights rapnet -> {
        NetworkInput input = NetworkInput.of(Workers.SERIAL, plain, rapnet.architecture().units());
        yield CorrectedLevels.of(
            new SparseOps(tape),
            input,
            new TrainableRapnet(tape, rapnet).run(input.graphs()),
            rapnet.architecture().ablation());
      }
      case GeneralWeights general -> ReweightedLevels.of(tape, general, plain);
    };
  }

  /** Plain aggregation with the paper's smoother. */
  static TapedLevels uncorrected(SparseOps ops, Hierarchy plain) {
    return CorrectedLevels.of(
        ops, NetworkInput.of(Workers.SERIAL, plain, Units.GLOBAL), List.of(), Ablation.NONE);
  }

  static TapedLevels empty(boolean symmetric) {
    return new TapedLevels(
        new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), symmetric);
  }

  static float[] rounded(double[] values, double scale) {
    float[] rounded = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      rounded[i] = (float) (values[i] / scale);
    }
    return rounded;
  }
}
