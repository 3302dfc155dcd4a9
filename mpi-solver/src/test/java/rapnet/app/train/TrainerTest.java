package rapnet.app.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.app.io.AtomicFile;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.fault.BadInputException;
import rapnet.gnn.Units;
import rapnet.model.Model;
import rapnet.threads.Workers;

class TrainerTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void trainingBeatsPlainAggregation(boolean general) {
    Recipe recipe = Recipes.tiny(general, 40);
    Communicator comm = new SingleProcess();
    Model untrained = Checkpoint.start(recipe).bestModel("untrained", "");
    Score plain = new Validation(comm, Workers.SERIAL, recipe).score(untrained);

    Checkpoint end = train(comm, Workers.SERIAL, Checkpoint.start(recipe), _ -> {});

    assertThat(end.bestScore().iterations().getFirst())
        .isLessThan(0.8f * plain.iterations().getFirst());
  }

  @ParameterizedTest
  @CsvSource({"false, 'loss iterated, not paper'", "true, 'loss krylov, not paper'"})
  void aResumedRunEndsWithTheSameBits(boolean general, String difference, @TempDir Path folder) {
    Recipe recipe = Recipes.tiny(general, 8);
    Consumer<Checkpoint> save =
        state -> AtomicFile.write(folder.resolve("step" + state.step()), state.encode()::write);
    Checkpoint whole = train(new SingleProcess(), Workers.SERIAL, Checkpoint.start(recipe), save);

    Checkpoint resumed;
    try (Workers workers = new Workers(2)) {
      resumed =
          train(
              new SingleProcess(),
              workers,
              Checkpoint.read(folder.resolve("step4"), recipe),
              _ -> {});
    }

    assertThat(resumed.weights()).isEqualTo(whole.weights());
    assertThat(resumed.best()).isEqualTo(whole.best());
    assertThatThrownBy(
            () ->
                Checkpoint.read(
                    folder.resolve("step4"), Recipes.tiny(Loss.PAPER, recipe.architecture(), 0, 8)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(difference);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void ranksAverageTheirGradients(int ranks) {
    Recipe recipe = Recipes.tiny(Loss.ITERATED, Units.RELATIVE, 3);
    float[] alone =
        train(new SingleProcess(), Workers.SERIAL, Checkpoint.start(recipe), _ -> {}).weights();

    List<float[]> shared =
        ThreadRanks.call(
            ranks,
            comm -> train(comm, Workers.SERIAL, Checkpoint.start(recipe), _ -> {}).weights());

    assertThat(alone).isNotEqualTo(Checkpoint.start(recipe).weights());
    assertThat(shared)
        .allSatisfy(weights -> assertThat(weights).containsExactly(alone, within(1e-5f)));
  }

  private static Checkpoint train(
      Communicator comm, Workers workers, Checkpoint from, Consumer<Checkpoint> saver) {
    return Trainer.run(
        comm,
        workers,
        from,
        new Trainer.Listener() {
          @Override
          public void stepped(int step, double loss) {
            assertThat(loss).isFinite();
          }

          @Override
          public void validated(Score score, Checkpoint checkpoint) {
            saver.accept(checkpoint);
          }
        });
  }
}
