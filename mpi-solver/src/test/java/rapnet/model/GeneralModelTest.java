package rapnet.model;

import static org.assertj.core.api.Assertions.assertThat;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;

import java.util.EnumSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.app.gallery.RightSides;
import rapnet.app.gallery.Variety;
import rapnet.backend.cpu.CpuBackend;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.GeneralWeights;
import rapnet.solve.Plan;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/** The shipped general model, on systems from seeds that training never draws. */
class GeneralModelTest {
  /** The varieties left out need Gmsh, and would write to the user's cache of meshes. */
  @Test
  void itNeedsFarFewerIterationsThanWithItsOutputZeroed() {
    Model zeroed = Models.load(Models.GENERAL);
    ((GeneralWeights) zeroed.weights()).zeroOutput();

    double meanLogarithm =
        EnumSet.range(Variety.GEOMETRIC_2D, Variety.ROADS).stream()
            .filter(variety -> variety != Variety.ANISOTROPIC_3D && variety != Variety.ADVECTION_3D)
            .map(variety -> variety.small(5000, new SplittableRandom(1)))
            .mapToDouble(
                matrix ->
                    Math.log(
                        (double) solve(matrix, Models.load(Models.GENERAL)).iterations()
                            / solve(matrix, zeroed).iterations()))
            .average()
            .orElseThrow();

    assertThat(Math.exp(meanLogarithm)).isLessThan(0.65);
  }

  @ParameterizedTest
  @CsvSource({"JUMPS, true", "CONVECTION, false"})
  void itRunsUnderCgWhereThatIsSafe(Variety variety, boolean cg) {
    Plan plan =
        solve(variety.small(500, new SplittableRandom(1)), Models.load(Models.GENERAL))
            .setup()
            .plan();
    assertThat(plan.krylov() == Krylov.CG).isEqualTo(cg);
  }

  private static SolveResult solve(DistributedMatrix matrix, Model model) {
    Settings usual = Settings.DEFAULTS.with(METHOD, Method.RAPNET).with(FALLBACK, false);
    Settings options = model == null ? usual : usual.with(MODEL, ModelChoice.of(model));
    double[][] b = new RightSides(RightSides.Kind.RANDOM, 1).generate(Workers.SERIAL, matrix, 1);
    SolveResult result =
        Solver.setUp(
                PreparedMatrix.of(Workers.SERIAL, new CpuBackend(Workers.SERIAL), matrix), options)
            .solve(b, null, StopRule.of(1e-8, 2000));
    assertThat(result.converged()).isTrue();
    return result;
  }
}
