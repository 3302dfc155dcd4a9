package rapnet.app.train;

import static rapnet.precond.amg.StandardOutputs.COUNT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.analysis.Level;
import rapnet.app.train.TapedLevels.Operator;
import rapnet.gnn.StandardArchitecture;
import rapnet.gnn.StandardWeights;
import rapnet.gnn.autodiff.DenseOps;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.Variable;
import rapnet.precond.amg.Balance;
import rapnet.precond.amg.CoarseInverse;
import rapnet.precond.amg.Guide;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.Jacobi;
import rapnet.precond.amg.MultigridPlan;
import rapnet.precond.amg.SparseSmoother;
import rapnet.precond.amg.StandardFeatures;
import rapnet.precond.amg.StandardHierarchy;
import rapnet.precond.amg.StandardOutputs;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * The standard hierarchy on a tape. The solver's own code builds it, and this adds the adjoints.
 * Aggregates, balances and features count as constants, and so do the formula's weights, apart from
 * the smoother's inverse diagonal.
 */
final class StandardLevels {
  // Training systems are small, and should still have several levels.
  private static final int COARSEST_ROWS = 40;
  private static final int MOST_ROWS_TO_INVERT = 200;

  private final Tape tape;
  private final double scale;
  private final double overshoot;
  // For each level, that of its prolongator and then, without symmetry, that of its restriction.
  private final List<Side> sides = new ArrayList<>();
  private final Hierarchy hierarchy;

  /** A prolongator for a guide or its transpose, and the outputs that it was made from. */
  private record Side(Level level, CsrMatrix prolongator, Variable outputs) {}

  private StandardLevels(Tape tape, StandardWeights weights, Level finest, Recipe recipe) {
    this.tape = tape;
    overshoot = 1 + recipe.margin();
    scale = Arrays.stream(finest.summary().diagonal()).average().orElseThrow();
    hierarchy =
        StandardHierarchy.build(
            Workers.SERIAL,
            finest,
            MultigridPlan.standard(recipe.trainingCycle().levels(), COARSEST_ROWS),
            Optional.of(features -> infer(weights, features)),
            0);
  }

  static TapedLevels of(Tape tape, StandardWeights weights, Level finest, Recipe recipe) {
    return new StandardLevels(tape, weights, finest, recipe).record();
  }

  private float[] infer(StandardWeights weights, StandardFeatures features) {
    float[] inputs = new float[features.rows() * StandardArchitecture.FEATURES];
    features.write(0, features.rows(), inputs);
    DenseOps ops = new DenseOps(tape);
    Variable raw =
        ops.perceptron(
            weights.perceptron(), Variable.constant(StandardArchitecture.FEATURES, inputs));
    CsrMatrix prolongator =
        StandardOutputs.bounded(Workers.SERIAL, raw.value().clone())
            .prolongator(Workers.SERIAL, features)
            .local();
    sides.add(new Side(features.level(), prolongator, ops.bounded(raw)));
    return raw.value().clone();
  }

  private TapedLevels record() {
    TapedLevels levels = TapedLevels.empty(hierarchy.finest().symmetric());
    Operator operator = Operator.constant(hierarchy.finest().matrix().local(), scale);
    for (int depth = 0; depth < hierarchy.transfers().size(); depth++) {
      levels.operators().add(operator);
      levels.sweeps().add(smoother(depth, operator));
      Operator prolongator = prolongator(side(depth));
      Operator test = prolongator;
      Optional<Balance> balance = hierarchy.guides().get(depth).balance();
      if (balance.isPresent()) {
        double[] right = balance.get().right();
        double[] left = balance.get().left();
        prolongator = prolongator.scaled(tape, (row, _) -> right[row]);
        test = prolongator(sides.get(2 * depth + 1)).scaled(tape, (row, _) -> left[row]);
      }
      levels.prolongations().add(overcorrected(depth, prolongator));
      levels.restrictions().add(test.transposed(tape));
      CsrMatrix coarse = hierarchy.levels().get(depth + 1).matrix().local();
      operator = TapedGalerkin.of(tape, test, operator, prolongator, coarse, scale);
    }
    levels.operators().add(operator);
    levels.sweeps().add(List.of(coarsest(operator)));
    return levels;
  }

  /** That of a level's prolongator, whose outputs also make its smoother. */
  private Side side(int depth) {
    return sides.get(hierarchy.finest().symmetric() ? depth : 2 * depth);
  }

  private Operator prolongator(Side side) {
    CsrMatrix pattern = side.prolongator();
    Variable values = Variable.result(1, TapedLevels.rounded(pattern.value(), 1));
    tape.onBackward(
        () -> {
          float[] ofOutputs = side.outputs().gradient();
          for (int row = 0; row < pattern.rows(); row++) {
            int own = pattern.rowStart()[row];
            if (pattern.rowLength(row) > 0) {
              ofOutputs[row * COUNT + StandardOutputs.LEAK] +=
                  (float) (values.gradient()[own] * StandardOutputs.leak(side.level(), row));
            }
            for (int other = 0; other < pattern.rowLength(row) - 1; other++) {
              ofOutputs[row * COUNT + other] +=
                  (float)
                      (StandardOutputs.MOST_SHIFT
                          * (values.gradient()[own + 1 + other] - values.gradient()[own]));
            }
          }
        });
    return new Operator(pattern, values);
  }

  private Operator overcorrected(int depth, Operator prolongator) {
    double factor = hierarchy.transfers().get(depth).overcorrection();
    Variable plain = prolongator.values();
    Variable values =
        Variable.result(1, TapedLevels.rounded(prolongator.pattern().value(), 1 / factor));
    tape.onBackward(
        () -> {
          double ofFactor = 0;
          for (int entry = 0; entry < values.rows(); entry++) {
            plain.gradient()[entry] += (float) (factor * values.gradient()[entry]);
            ofFactor += plain.value()[entry] * values.gradient()[entry];
          }
          Variable output = side(depth).outputs();
          float ofEach =
              (float) (ofFactor * StandardOutputs.overcorrectionSlope(depth) / output.rows());
          for (int row = 0; row < output.rows(); row++) {
            output.gradient()[row * COUNT + StandardOutputs.OVERCORRECTION] += ofEach;
          }
        });
    return new Operator(prolongator.pattern(), values);
  }

  private List<TapedLevels.Sweep> smoother(int depth, Operator operator) {
    Guide guide = hierarchy.guides().get(depth);
    SparseSmoother smoother =
        SparseSmoother.of(
            Workers.SERIAL, guide, depth, 1 / (overshoot * scale), hierarchy.outputs().get(depth));
    Operator guiding = balanced(operator, guide.balance());
    List<Operator> sweeps = new ArrayList<>();
    sweeps.add(sweep(depth, guiding, smoother.first().local(), StandardOutputs.FIRST_DAMPING));
    smoother
        .second()
        .ifPresent(
            weights -> {
              int[] counting = Permutations.identity(weights.length + 1);
              CsrMatrix diagonal = new CsrMatrix(weights.length, counting, counting, weights);
              sweeps.add(sweep(depth, guiding, diagonal, StandardOutputs.SECOND_DAMPING));
            });
    return sweeps.stream()
        .map(sweep -> balanced(sweep, guide.balance().map(Balance::transposed)))
        .<TapedLevels.Sweep>map(sweep -> sweep::times)
        .toList();
  }

  private Operator balanced(Operator matrix, Optional<Balance> balance) {
    return balance
        .map(by -> matrix.scaled(tape, (row, column) -> by.left()[row] * by.right()[column]))
        .orElse(matrix);
  }

  /** Each row of the sweep's matrix starts with its diagonal. */
  private Operator sweep(int depth, Operator operator, CsrMatrix matrix, int damping) {
    Variable values = Variable.result(1, TapedLevels.rounded(matrix.value(), 1));
    tape.onBackward(
        () -> {
          Variable output = side(depth).outputs();
          CsrMatrix a = operator.pattern();
          float[] entries = operator.values().value();
          int[] diagonal = IntStream.range(0, a.rows()).map(row -> a.find(row, row)).toArray();
          for (int row = 0; row < a.rows(); row++) {
            int first = matrix.rowStart()[row];
            if (values.value()[first] == 0) {
              continue;
            }
            float ofLogarithm = values.gradient()[first] * values.value()[first];
            output.gradient()[row * COUNT + damping] +=
                ofLogarithm / output.value()[row * COUNT + damping];
            operator.values().gradient()[diagonal[row]] -= ofLogarithm / entries[diagonal[row]];
            for (int at = first + 1; at < matrix.rowStart()[row + 1]; at++) {
              int node = matrix.column()[at];
              int entry = a.find(row, node);
              double both = (double) entries[diagonal[row]] * entries[diagonal[node]];
              float ofFactor = (float) (-overshoot * values.gradient()[at] * entries[entry] / both);
              float size = (float) (Math.abs(entries[entry]) / Math.sqrt(Math.abs(both)));
              float ofScale = values.gradient()[at] * values.value()[at];
              operator.values().gradient()[entry] += ofScale / entries[entry];
              for (int end : new int[] {row, node}) {
                output.gradient()[end * COUNT + StandardOutputs.COUPLING] += ofFactor;
                output.gradient()[end * COUNT + StandardOutputs.COUPLING_BY_SIZE] +=
                    ofFactor * size;
                operator.values().gradient()[diagonal[end]] -= ofScale / entries[diagonal[end]];
              }
            }
          }
        });
    return new Operator(matrix, values);
  }

  /** The exact solve, or one Jacobi sweep where coarsening stalled on a large level. */
  private TapedLevels.Sweep coarsest(Operator operator) {
    Level level = hierarchy.coarsest();
    if (level.size() > MOST_ROWS_TO_INVERT) {
      Variable weights =
          Variable.constant(
              1,
              TapedLevels.rounded(
                  Jacobi.pairedWeights(Workers.SERIAL, Guide.itself(level), 1 / scale).getLast(),
                  1));
      return (ops, b) -> ops.scaleRows(weights, b);
    }
    Operator inverse = Operator.constant(CoarseInverse.of(hierarchy, 1 / scale).local(), 1);
    float[] transposed = TapedLevels.rounded(inverse.pattern().transpose().value(), 1);
    return (ops, b) ->
        ops.solve(
            operator.pattern(),
            operator.values(),
            inverse.pattern(),
            inverse.values().value(),
            transposed,
            b);
  }
}
