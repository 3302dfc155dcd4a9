package rapnet.app.train;

import static org.assertj.core.api.Assertions.assertThat;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;

import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.app.gallery.Family;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.SingleProcess;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Architecture;
import rapnet.gnn.Units;
import rapnet.model.Model;
import rapnet.model.Models;
import rapnet.model.TrainedCycle;
import rapnet.precond.amg.CoarseSolve;
import rapnet.random.NormalNumbers;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/** Files that version 1 of each format wrote. They must never be regenerated. */
class StoredFormatsTest {
  private static final TrainedCycle CYCLE = new TrainedCycle(3, 1, new CoarseSolve(2));

  @Test
  void aVersionOneModelStillSolves() throws Exception {
    Model model = Models.load(stored("model-v1.safetensors").toString());
    DistributedMatrix matrix =
        Family.GEOMETRIC_2D.generate(new SingleProcess(), Workers.SERIAL, 600, 1);

    assertThat(model.cycle()).isEqualTo(CYCLE);
    assertThat(iterations(matrix, Settings.DEFAULTS.with(MODEL, ModelChoice.of(model))))
        .isLessThan(iterations(matrix, Settings.DEFAULTS.with(METHOD, Method.AGG)));
  }

  @Test
  void aVersionOneCheckpointOpensWhole() throws Exception {
    Systems systems = new FamilySystems(Family.GEOMETRIC_2D, FamilySystems.Draw.PAPER);
    Recipe recipe =
        new Recipe(
            systems,
            new Architecture(16, 2, Units.RELATIVE),
            Optional.empty(),
            Loss.ITERATED,
            0.1,
            0,
            200,
            300,
            3,
            40,
            5e-3,
            CYCLE,
            CYCLE,
            600,
            4,
            7);
    Path file = stored("checkpoint-v1.safetensors");

    Checkpoint checkpoint = Checkpoint.read(file, recipe);

    assertThat(checkpoint.step()).isEqualTo(20);
    Models.readTensors(file)
        .tensors()
        .forEach(
            (name, tensor) ->
                assertThat(checkpoint.encode().requireTensor(name, tensor.shape(), "read back"))
                    .isEqualTo(tensor.data()));
  }

  private static int iterations(DistributedMatrix matrix, Settings options) {
    double[][] b = {matrix.multiply(NormalNumbers.fill(matrix.rows(), 2))};
    return Solver.setUp(
            PreparedMatrix.of(Workers.SERIAL, new CpuBackend(Workers.SERIAL), matrix),
            options.withPaperCycle(CYCLE).with(KRYLOV, Krylov.NONE))
        .solve(b, null, StopRule.of(1e-6, 500))
        .iterations();
  }

  private static Path stored(String name) throws Exception {
    return Path.of(StoredFormatsTest.class.getResource(name).toURI());
  }
}
