package rapnet.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rapnet.app.io.AtomicFile;
import rapnet.app.train.Baseline;
import rapnet.app.train.Checkpoint;
import rapnet.app.train.Recipe;
import rapnet.app.train.Score;
import rapnet.app.train.Systems;
import rapnet.app.train.Trainer;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.model.Model;
import rapnet.model.ModelFormat;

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
    Path saved = Path.of(output + ".checkpoint");
    Systems loaded = systems.load(job);
    Recipe recipe = Together.get(comm, () -> options.toRecipe(loaded, usualStart(loaded, saved)));
    Together.onFirstRank(comm, () -> AtomicFile.checkWritable(output));
    Checkpoint from = startingPoint(comm, recipe, saved);
    if (from.step() > 0) {
      job.out().println("resuming after step " + from.step());
    }
    job.status().begin("training");
    TrainingProgress progress = new TrainingProgress(job, recipe.steps(), saved);
    Checkpoint last = Trainer.run(comm, job.workers(), from, progress);
    job.status().end();
    Model model = last.bestModel(output.toString(), recipe.command());
    Together.onFirstRank(
        comm,
        () -> {
          AtomicFile.write(output, ModelFormat.encode(model)::write);
          delete(saved);
        });
    Score best = last.bestScore();
    job.say("wrote %s: %s in validation", output, best.describe(" iterations"));
    for (Baseline baseline : progress.baselines()) {
      if (!best.beats(baseline.score())) {
        job.err()
            .println(
                "rapnet: the model is no better than "
                    + baseline.name()
                    + ", which takes "
                    + baseline.score().describe(" iterations"));
      }
    }
    if (!best.converges()) {
      job.err().println("rapnet: the model does not converge on the validation systems");
    }
    return best.converges() ? ExitStatus.SUCCESS : ExitStatus.NOT_CONVERGED;
  }

  /** A run that began from random weights goes on as it began. */
  private Optional<String> usualStart(Systems loaded, Path saved) {
    return loaded
        .usualStart()
        .filter(_ -> !resume || !Files.exists(saved) || Checkpoint.hasStartingModel(saved));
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
