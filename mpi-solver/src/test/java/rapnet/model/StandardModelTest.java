package rapnet.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Method;
import rapnet.app.gallery.RightSides;
import rapnet.app.gallery.Variety;
import rapnet.app.train.MixedSystems;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.SingleProcess;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Linear;
import rapnet.gnn.StandardWeights;
import rapnet.precond.amg.Coarsening;
import rapnet.precond.amg.Sample;
import rapnet.solve.Plan;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/** The shipped standard model, on systems from seeds that training never draws. */
class StandardModelTest {
  /** The variety left out needs Gmsh, and would write to the user's cache of meshes. */
  @Test
  void itBeatsTheFormulaWithHalfTheSweepsAndFarOutdoesItsOwnZeroedOutput() {
    Model zeroed = Models.load(Models.STANDARD);
    Linear last = ((StandardWeights) zeroed.weights()).perceptron().getLast();
    Arrays.fill(last.weight(), 0);
    Arrays.fill(last.bias(), 0);
    List<DistributedMatrix> matrices =
        MixedSystems.SYMMETRIC.varieties().stream()
            .distinct()
            .filter(variety -> variety != Variety.ANISOTROPIC_3D)
            .map(variety -> variety.small(8000, new SplittableRandom(1)))
            .toList();
    double learned = meanIterations(matrices, ModelChoice.named(Models.STANDARD));
    assertThat(learned / meanIterations(matrices, ModelChoice.NONE)).isLessThan(0.95);
    assertThat(learned / meanIterations(matrices, ModelChoice.of(zeroed))).isLessThan(0.75);
  }

  @ParameterizedTest
  @CsvSource({
    ",, STANDARD, true",
    "30,, STANDARD, true",
    "1,, QUICK, false",
    "30, none, STANDARD, false",
    "1, none, QUICK, false",
    "1, standard, STANDARD, true"
  })
  void autoRunsItWhenTheExpectedSolvesRepayIt(
      Integer solves, String model, Coarsening coarsening, boolean runs) {
    Settings settings =
        solves == null
            ? Settings.DEFAULTS
            : Settings.DEFAULTS.with(Settings.EXPECTED_SOLVES, solves);
    settings = model == null ? settings : settings.withText(Settings.MODEL, model);
    Plan plan = solve(Sample.held(60, 1).on(new SingleProcess()), settings).setup().plan();
    assertThat(plan.method()).isEqualTo(Method.RAPNET);
    assertThat(plan.multigrid().orElseThrow().coarsening()).isEqualTo(coarsening);
    assertThat(plan.model().map(Model::name))
        .isEqualTo(Optional.of(Models.STANDARD).filter(_ -> runs));
  }

  /** The variety left out needs Gmsh. */
  @Test
  void aNonsymmetricMatrixGetsAModelThatBeatsBothTheFormulaAndThatOne() {
    List<DistributedMatrix> matrices =
        MixedSystems.NONSYMMETRIC.varieties().stream()
            .filter(variety -> variety != Variety.ADVECTION_3D)
            .distinct()
            .flatMap(
                variety ->
                    Stream.of(1, 2).map(seed -> variety.small(8000, new SplittableRandom(seed))))
            .toList();
    double learned = meanIterations(matrices, ModelChoice.named(Models.NONSYMMETRIC));
    assertThat(learned / meanIterations(matrices, ModelChoice.NONE)).isLessThan(0.95);
    assertThat(learned).isLessThan(meanIterations(matrices, ModelChoice.named(Models.STANDARD)));
    Plan plan = solve(Sample.flow(30).on(new SingleProcess()), Settings.DEFAULTS).setup().plan();
    assertThat(plan.model().map(Model::name)).contains(Models.NONSYMMETRIC);
  }

  private static double meanIterations(List<DistributedMatrix> matrices, ModelChoice model) {
    Settings settings =
        Settings.DEFAULTS.with(Settings.MODEL, model).with(Settings.FALLBACK, false);
    return Math.exp(
        matrices.stream()
            .mapToDouble(matrix -> Math.log(solve(matrix, settings).iterations()))
            .average()
            .orElseThrow());
  }

  private static SolveResult solve(DistributedMatrix matrix, Settings settings) {
    double[][] b = new RightSides(RightSides.Kind.RANDOM, 1).generate(Workers.SERIAL, matrix, 1);
    SolveResult result =
        Solver.setUp(
                PreparedMatrix.of(Workers.SERIAL, new CpuBackend(Workers.SERIAL), matrix), settings)
            .solve(b, null, StopRule.of(1e-8, 2000));
    assertThat(result.converged()).isTrue();
    return result;
  }
}
