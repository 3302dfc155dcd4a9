package rapnet.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.io.AtomicFile;
import rapnet.model.Model;
import rapnet.model.ModelFormat;
import rapnet.train.Checkpoint;
import rapnet.train.Recipe;
import rapnet.train.Score;
import rapnet.train.Trainer;

/** {@code rapnet train}. */
@Command(
    name = "train",
    description = "Trains a model, and keeps the one that validates best.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class TrainCommand implements RankCommand {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "MODEL",
      description = "The model's file. MODEL.checkpoint holds the run until it ends.")
  private Path output = Path.of("");

  @Option(names = "--resume", description = "Go on from MODEL.checkpoint, if there is one.")
  private boolean resume;

  @Mixin private final SystemsOptions systems = new SystemsOptions();
  @Mixin private final RecipeOptions options = new RecipeOptions();

  @Override
  public int run(Job job) {
    Communicator comm = job.comm();
    Overwrites.refuse(comm, output, systems.files().toArray(Path[]::new));
    Recipe recipe = options.toRecipe(systems.load(job));
    Path saved = Path.of(output + ".checkpoint");
    Together.onFirstRank(comm, () -> AtomicFile.checkWritable(output));
    Checkpoint from = startingPoint(comm, recipe, saved);
    if (from.step() > 0) {
      job.out().println("resuming after step " + from.step());
    }
    Checkpoint last;
    try (TrainingDisplay display = new TrainingDisplay(job, from)) {
      last =
          Trainer.run(
              comm,
              job.workers(),
              from,
              new Trainer.Listener() {
                @Override
                public void stepped(int step, double loss) {
                  display.stepped(step, loss);
                }

                @Override
                public void validated(Score score, Checkpoint checkpoint) {
                  Together.onFirstRank(
                      comm, () -> AtomicFile.write(saved, checkpoint.encode()::write));
                  display.validated(score, checkpoint);
                }
              });
    }
    Model model = last.bestModel(output.toString(), recipe.command());
    Together.onFirstRank(
        comm,
        () -> {
          AtomicFile.write(output, ModelFormat.encode(model)::write);
          delete(saved);
        });
    Score best = last.bestScore();
    job.say("wrote %s: %s in validation", output, best.describe(" iterations"));
    if (!best.converges()) {
      job.err().println("rapnet: the model does not converge on the validation systems");
    }
    return best.converges() ? ExitStatus.SUCCESS : ExitStatus.NOT_CONVERGED;
  }

  private Checkpoint startingPoint(Communicator comm, Recipe recipe, Path saved) {
    if (!comm.any(Files.exists(saved))) {
      return Checkpoint.start(recipe);
    }
    if (!resume) {
      throw new BadInputException(saved + " holds an unfinished run; add --resume, or delete it");
    }
    return Together.get(comm, () -> Checkpoint.read(saved, recipe));
  }

  private static void delete(Path checkpoint) {
    try {
      Files.deleteIfExists(checkpoint);
    } catch (IOException failure) {
      throw new EnvironmentException(
          "the model is written, but " + checkpoint + " cannot be deleted", failure);
    }
  }
}
