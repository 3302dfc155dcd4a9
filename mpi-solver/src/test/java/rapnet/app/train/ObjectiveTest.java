package rapnet.app.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.MODEL;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.Krylov;
import rapnet.app.gallery.Family;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.SingleProcess;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Ablation;
import rapnet.gnn.Architecture;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.Linear;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.StandardArchitecture;
import rapnet.gnn.StandardWeights;
import rapnet.gnn.Tensor;
import rapnet.gnn.Units;
import rapnet.gnn.Weights;
import rapnet.gnn.autodiff.SparseOps;
import rapnet.gnn.autodiff.Tape;
import rapnet.gnn.autodiff.Variable;
import rapnet.model.Model;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.LearnedCorrection;
import rapnet.random.NormalNumbers;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

class ObjectiveTest {
  @ParameterizedTest
  @CsvSource({
    "ITERATED, RELATIVE, 0",
    "ITERATED, GLOBAL, 0",
    "PAPER, GLOBAL, 0",
    "PAPER, RELATIVE, 0.05"
  })
  void gradientAgreesWithFiniteDifferencesInEveryTensor(
      Loss loss, Units units, double gmresWeight) {
    Recipe recipe = Recipes.tiny(loss, new Architecture(16, 2, units), gmresWeight, 1);
    checkGradient(recipe, system(Family.GEOMETRIC_2D), 3e-7);
  }

  /** Singular and regular, under CG and GMRES. */
  @ParameterizedTest
  @EnumSource(names = {"GEOMETRIC_2D", "POISSON_2D", "WATTS_STROGATZ"})
  void soDoesTheGeneralNetworksThroughAKrylovMethod(Family family) {
    checkGradient(
        Recipes.tiny(Loss.KRYLOV, new GeneralArchitecture(16, 2), 0, 1), system(family), 1e-6);
  }

  /** On two levels nothing that depends on the weights counts as a constant. */
  @ParameterizedTest
  @EnumSource(names = {"GEOMETRIC_2D", "POISSON_2D", "GEOMETRIC_3D", "RECIRCULATION"})
  void soDoesTheStandardNetworksThroughTheGalerkinProduct(Family family) {
    Recipe recipe = Recipes.tiny(Loss.KRYLOV, StandardArchitecture.SMALL, 0, 1, 2);
    checkGradient(recipe, system(family), 3e-6);
  }

  private static void checkGradient(Recipe recipe, TrainingSystem system, double rounding) {
    Weights weights = smallCorrections(recipe);
    Objective objective = new Objective(weights, system, recipe);
    Objective.Errors errors = objective.drawErrors(new SplittableRandom(2));
    float[] gradient = objective.evaluate(errors).gradient();
    float[] centre = weights.parameters().flatten();

    int from = 0;
    for (Map.Entry<String, Tensor> tensor : weights.parameters().tensors().entrySet()) {
      int to = from + tensor.getValue().data().length;
      double slope =
          Math.sqrt(IntStream.range(from, to).mapToDouble(i -> gradient[i] * gradient[i]).sum());
      double step = Math.min(5e-3, 2e-3 / slope);
      double[] losses = new double[2];
      for (int side = 0; side < 2 && slope > 0; side++) {
        float[] moved = centre.clone();
        for (int i = from; i < to; i++) {
          moved[i] += (float) ((2 * side - 1) * step * gradient[i] / slope);
        }
        weights.parameters().assign(moved);
        losses[side] = new Objective(weights, system, recipe).evaluate(errors).loss();
      }
      // The floor is the rounding of a float loss, over the step.
      assertThat((losses[1] - losses[0]) / (2 * step))
          .as(tensor.getKey())
          .isCloseTo(slope, within(0.05 * slope + rounding / step));
      from = to;
    }
    assertThat(IntStream.range(0, gradient.length).filter(i -> gradient[i] != 0).count())
        .isGreaterThan(gradient.length / 3);
  }

  @ParameterizedTest
  @CsvSource({
    "GLOBAL, NONE",
    "RELATIVE, NONE",
    "RELATIVE, TRANSFERS",
    "RELATIVE, COARSE",
    "RELATIVE, MIXING"
  })
  void theCycleInTheLossIsTheOneThatSolvesRun(Units units, Ablation ablation) {
    Recipe recipe = Recipes.tiny(Loss.ITERATED, new Architecture(16, 2, units, ablation), 0, 1);
    checkCycle(recipe);
  }

  @Test
  void soIsTheGeneralNetworks() {
    checkCycle(Recipes.tiny(true, 1));
  }

  @Test
  void soIsTheStandardNetworks() {
    checkCycle(Recipes.tiny(Loss.KRYLOV, StandardArchitecture.SMALL, 0, 1));
    checkCycle(Recipes.tiny(Loss.KRYLOV, StandardArchitecture.SMALL, 0, 1, 2), Family.SUPG_2D);
  }

  private static void checkCycle(Recipe recipe) {
    checkCycle(recipe, Family.POISSON_2D);
  }

  private static void checkCycle(Recipe recipe, Family family) {
    TrainingSystem system = system(family);
    Weights weights = smallCorrections(recipe);
    DistributedMatrix matrix = system.plain().finest().matrix();
    double[] error = NormalNumbers.fill(matrix.rows(), 5);
    float[] block = new float[error.length * SparseOps.COLUMNS];
    for (int row = 0; row < error.length; row++) {
      block[row * SparseOps.COLUMNS] = (float) error[row];
    }
    SparseOps ops = new SparseOps(Tape.notRecording());
    float[] left =
        new DifferentiableCycle(
                TapedLevels.of(ops.tape(), weights, system.plain(), recipe), system, recipe)
            .reduce(ops, Variable.constant(SparseOps.COLUMNS, block))
            .value();

    Model model = new Model("test", weights, recipe.cycle(), "");
    Settings options =
        Settings.DEFAULTS
            .with(MODEL, ModelChoice.of(model))
            .withPaperCycle(model.cycle())
            .with(KRYLOV, Krylov.NONE);
    if (weights instanceof StandardWeights) {
      options = options.without(Settings.COARSE);
    }
    double[] correction =
        Solver.setUp(
                PreparedMatrix.of(Workers.SERIAL, new CpuBackend(Workers.SERIAL), matrix), options)
            .solve(new double[][] {matrix.multiply(error)}, null, StopRule.of(0, 1))
            .solutions()[0];

    for (int row = 0; row < error.length; row++) {
      double expected = error[row] - (1 + recipe.margin()) * correction[row];
      assertThat((double) left[row * SparseOps.COLUMNS]).isCloseTo(expected, within(1e-4));
    }
  }

  @ParameterizedTest
  @EnumSource(Ablation.class)
  void anAblationLeavesOutItsPartAlone(Ablation ablation) {
    Hierarchy plain = system(Family.GEOMETRIC_2D).plain();
    Hierarchy whole = corrected(plain, Ablation.NONE);

    Hierarchy ablated = corrected(plain, ablation);

    assertThat(Arrays.equals(prolongation(ablated, 0), prolongation(plain, 0)))
        .isEqualTo(ablation == Ablation.TRANSFERS);
    assertThat(Arrays.equals(operator(ablated, 1), operator(plain, 1)))
        .isEqualTo(ablation == Ablation.COARSE);
    assertThat(Arrays.equals(operator(ablated, 1), operator(whole, 1)))
        .isEqualTo(ablation != Ablation.COARSE);
    assertThat(Arrays.equals(prolongation(ablated, 1), prolongation(whole, 1)))
        .isEqualTo(ablation == Ablation.NONE || ablation == Ablation.COARSE);
  }

  private static Hierarchy corrected(Hierarchy plain, Ablation ablation) {
    Recipe recipe =
        Recipes.tiny(Loss.ITERATED, new Architecture(16, 2, Units.RELATIVE, ablation), 0, 1);
    return LearnedCorrection.apply(
        Workers.SERIAL, new CpuBackend(Workers.SERIAL), smallCorrections(recipe), plain);
  }

  private static double[] prolongation(Hierarchy hierarchy, int pair) {
    return hierarchy.transfers().get(pair).prolongation().local().value();
  }

  private static double[] operator(Hierarchy hierarchy, int depth) {
    return hierarchy.levels().get(depth).matrix().local().value();
  }

  private static TrainingSystem system(Family family) {
    return TrainingSystem.of(
        family.generate(new SingleProcess(), Workers.SERIAL, 300, 1), 3, Architecture.PAPER);
  }

  private static Weights smallCorrections(Recipe recipe) {
    Weights weights = recipe.architecture().zeros();
    weights.parameters().randomise(new SplittableRandom(1));
    if (weights instanceof RapnetWeights rapnet) {
      Linear last = rapnet.decoder().getLast();
      for (int i = 0; i < last.weight().length; i++) {
        last.weight()[i] *= 0.3f;
      }
      last.bias()[0] = 0;
    }
    if (weights instanceof StandardWeights standard) {
      Linear last = standard.perceptron().getLast();
      for (int i = 0; i < last.weight().length; i++) {
        last.weight()[i] *= 0.3f;
      }
      Arrays.fill(last.bias(), 0);
    }
    return weights;
  }
}
