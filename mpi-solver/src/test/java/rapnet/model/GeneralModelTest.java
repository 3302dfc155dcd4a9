package rapnet.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.backend.cpu.CpuBackend;
import rapnet.dist.DistributedMatrix;
import rapnet.gallery.RightSides;
import rapnet.gallery.Variety;
import rapnet.gnn.GeneralWeights;
import rapnet.krylov.Krylov;
import rapnet.solve.Method;
import rapnet.solve.Plan;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.SolverOptions;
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
        EnumSet.complementOf(EnumSet.of(Variety.ANISOTROPIC_3D, Variety.ADVECTION_3D)).stream()
            .map(variety -> variety.small(5000, new SplittableRandom(1)))
            .mapToDouble(
                matrix ->
                    Math.log(
                        (double) solve(matrix, null).iterations()
                            / solve(matrix, zeroed).iterations()))
            .average()
            .orElseThrow();

    assertThat(Math.exp(meanLogarithm)).isLessThan(0.65);
  }

  @ParameterizedTest
  @CsvSource({"JUMPS, true", "CONVECTION, false"})
  void itIsTheDefaultAndRunsUnderCgWhereThatIsSafe(Variety variety, boolean cg) {
    Plan plan = solve(variety.small(500, new SplittableRandom(1)), null).setup().plan();

    assertThat(plan.model().orElseThrow().name()).isEqualTo(Models.GENERAL);
    assertThat(plan.krylov() == Krylov.CG).isEqualTo(cg);
  }

  private static SolveResult solve(DistributedMatrix matrix, Model model) {
    SolverOptions options = new SolverOptions().method(Method.RAPNET).model(model).fallback(false);
    double[][] b = new RightSides(RightSides.Kind.RANDOM, 1).generate(Workers.SERIAL, matrix, 1);
    SolveResult result =
        Solver.setUp(Workers.SERIAL, new CpuBackend(Workers.SERIAL), matrix, options)
            .solve(b, null, StopRule.of(1e-8, 2000));
    assertThat(result.converged()).isTrue();
    return result;
  }
}
