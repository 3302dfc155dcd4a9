package rapnet.app.train;

import java.util.ArrayList;
import java.util.List;
import rapnet.comm.Communicator;
import rapnet.gnn.Weights;
import rapnet.model.Model;
import rapnet.threads.Workers;

/** Runs a recipe from a checkpoint to its last step. Every rank keeps the same weights. */
public final class Trainer {
  private Trainer() {}

  /** Is told of progress on every rank. */
  public interface Listener {
    /** Before the first step: the solver without a network, and the starting model if any. */
    default void compared(List<Baseline> baselines) {}

    /** {@code loss} is NaN if no system of the step gave a finite gradient. */
    void stepped(int step, double loss);

    /** May be collective. The checkpoint's arrays change once this returns. */
    void validated(Score score, Checkpoint checkpoint);
  }

  /** Collective. Returns the final state. */
  public static Checkpoint run(
      Communicator comm, Workers workers, Checkpoint from, Listener listener) {
    Recipe recipe = from.recipe();
    Validation validation = new Validation(comm, workers, recipe);
    Weights network = recipe.architecture().zeros();
    float[] weights = from.weights();
    network.parameters().assign(weights);
    List<Baseline> baselines = new ArrayList<>(List.of(validation.withoutNetwork(recipe)));
    Checkpoint latest = from;
    if (recipe.start().isPresent()) {
      Model start = recipe.start().get();
      Score score = validation.score(new Model(start.name(), start.weights(), recipe.cycle(), ""));
      baselines.add(new Baseline("the model " + start.name(), score));
      // The starting model competes, so training never leaves a worse one.
      latest = from.step() == 0 ? from.withBest(weights, score) : from;
    }
    listener.compared(baselines);
    for (int step = from.step(); step < recipe.steps(); step++) {
      BatchGradient batch = BatchGradient.of(comm, workers, recipe, network, step);
      if (batch.systems() > 0) {
        from.adam().update(weights, batch.gradient(), step, recipe.rateAt(step));
        network.parameters().assign(weights);
      }
      int done = step + 1;
      listener.stepped(done, batch.loss());
      if (done % recipe.validateEvery() == 0 || done == recipe.steps()) {
        Score score = validation.score(new Model("in training", network, recipe.cycle(), ""));
        boolean better = score.beats(latest.bestScore());
        latest =
            new Checkpoint(
                recipe,
                done,
                weights,
                from.adam(),
                better ? weights.clone() : latest.best(),
                better ? score : latest.bestScore());
        listener.validated(score, latest);
      }
    }
    return latest;
  }
}
