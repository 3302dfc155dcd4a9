package rapnet.app.train;

import java.util.ArrayList;
import java.util.List;
import rapnet.gnn.Ablation;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.StandardWeights;
import rapnet.gnn.Units;
import rapnet.gnn.Weights;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.TrainableRapnet;
import rapnet.gnn.autodiff.Variable;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.NetworkInput;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A hierarchy whose values may carry gradients, scaled so that the finest entries are near one.
 *
 * @param sweeps each level's approximate inverses, in the order in which pre-smoothing applies them
 * @param symmetric whether a cycle over these levels is a symmetric operator
 */
record TapedLevels(
    List<Operator> operators,
    List<List<Sweep>> sweeps,
    List<Operator> prolongations,
    List<Operator> restrictions,
    boolean symmetric) {

  /** Maps a residual to a correction. */
  @FunctionalInterface
  interface Sweep {
    Variable apply(SparseOps ops, Variable residual);
  }

  /** A constant for each entry of a matrix. */
  @FunctionalInterface
  interface EntryFactor {
    double at(int row, int column);
  }

  record Operator(CsrMatrix pattern, Variable values) {
    static Operator constant(CsrMatrix matrix, double scale) {
      return new Operator(matrix, Variable.constant(1, rounded(matrix.value(), scale)));
    }

    Variable times(SparseOps ops, Variable x) {
      return ops.multiply(pattern, values, x);
    }

    /** With each entry times a constant. */
    Operator scaled(Tape tape, EntryFactor factor) {
      double[] factors = new double[pattern.entries()];
      double[] products = new double[factors.length];
      float[] taped = new float[factors.length];
      for (int row = 0; row < pattern.rows(); row++) {
        for (int at = pattern.rowStart()[row]; at < pattern.rowStart()[row + 1]; at++) {
          factors[at] = factor.at(row, pattern.column()[at]);
          products[at] = factors[at] * pattern.value()[at];
          taped[at] = (float) (factors[at] * values.value()[at]);
        }
      }
      Variable result = Variable.result(1, taped);
      tape.onBackward(
          () -> {
            for (int at = 0; at < factors.length; at++) {
              values.gradient()[at] += (float) (factors[at] * result.gradient()[at]);
            }
          });
      return new Operator(pattern.withValues(products), result);
    }

    /** For an operator whose values are those of its pattern. */
    Operator transposed(Tape tape) {
      CsrMatrix transposed = pattern.transpose();
      int[] source = Buckets.of(pattern.column(), transposed.rows()).item();
      Variable result = Variable.result(1, rounded(transposed.value(), 1));
      tape.onBackward(
          () -> {
            for (int entry = 0; entry < source.length; entry++) {
              values.gradient()[source[entry]] += result.gradient()[entry];
            }
          });
      return new Operator(transposed, result);
    }
  }

  /** Adds the next level's smoother, a Jacobi sweep with those weights. */
  void addJacobi(Variable weights) {
    sweeps.add(List.of((ops, residual) -> ops.scaleRows(weights, residual)));
  }

  /** Applies the network to a plain hierarchy on one rank. The standard one builds its own. */
  static TapedLevels of(Tape tape, Weights weights, Hierarchy plain, Recipe recipe) {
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
      case StandardWeights standard -> StandardLevels.of(tape, standard, plain.finest(), recipe);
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
