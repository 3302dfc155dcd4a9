package rapnet.app.train;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import rapnet.fault.BadInputException;
import rapnet.gnn.Safetensors;
import rapnet.gnn.Tensor;
import rapnet.gnn.Weights;
import rapnet.model.Model;
import rapnet.model.ModelFormat;
import rapnet.model.Models;

/**
 * A training run between two steps. Systems are drawn from the seed and the step, so this is all
 * that a resumed run needs to end with the same bits.
 *
 * @param best the weights with the best validation score so far
 */
public record Checkpoint(
    Recipe recipe, int step, float[] weights, Adam adam, float[] best, Score bestScore) {
  private static final String CONTENT = "rapnet-checkpoint";
  private static final int VERSION = 1;

  /** Before the first step. */
  public static Checkpoint start(Recipe recipe) {
    float[] weights =
        recipe
            .start()
            .map(Model::weights)
            .orElseGet(() -> recipe.architecture().initial(recipe.random("weights", 0)))
            .parameters()
            .flatten();
    Score none = Score.none(recipe.architecture());
    return new Checkpoint(
        recipe, 0, weights, Adam.forParameters(weights.length), weights.clone(), none);
  }

  /** Whether the run in that file started from a model, and not from random weights. */
  public static boolean hasStartingModel(Path path) {
    return Models.readTensors(path).metadata().containsKey("from");
  }

  /** Refuses a checkpoint of another recipe, and names a setting that differs. */
  public static Checkpoint read(Path path, Recipe recipe) {
    String name = path.toString();
    Safetensors file = Models.readTensors(path);
    ModelFormat.requireContent(file, name, CONTENT, VERSION);
    Map<String, String> asked = recipe.settings();
    Set<String> keys = new LinkedHashSet<>(asked.keySet());
    keys.addAll(file.metadata().keySet());
    keys.removeAll(Set.of(ModelFormat.CONTENT_KEY, ModelFormat.VERSION_KEY, "step"));
    for (String key : keys) {
      String stored = file.metadata().getOrDefault(key, "unset");
      if (!stored.equals(asked.getOrDefault(key, "unset"))) {
        throw new BadInputException(
            "%s: it was trained with %s %s, not %s"
                .formatted(
                    name,
                    key.isEmpty() ? "the files" : key,
                    stored,
                    asked.getOrDefault(key, "unset")));
      }
    }
    int step = file.requireInteger("step", name);
    if (step < 1 || step > recipe.steps()) {
      throw new BadInputException(name + ": step " + step + " is outside the run");
    }
    List<Integer> shape = List.of(recipe.architecture().zeros().parameters().count());
    List<Integer> scores = List.of(Score.none(recipe.architecture()).iterations().size());
    return new Checkpoint(
        recipe,
        step,
        file.requireTensor("weights", shape, name),
        new Adam(
            file.requireTensor("adam.mean", shape, name),
            file.requireTensor("adam.mean_square", shape, name)),
        file.requireTensor("best_weights", shape, name),
        Score.of(file.requireTensor("best_score", scores, name)));
  }

  public Safetensors encode() {
    Map<String, String> metadata = recipe.settings();
    metadata.put(ModelFormat.CONTENT_KEY, CONTENT);
    metadata.put(ModelFormat.VERSION_KEY, Integer.toString(VERSION));
    metadata.put("step", Integer.toString(step));
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    tensors.put("weights", flat(weights));
    tensors.put("adam.mean", flat(adam.mean()));
    tensors.put("adam.mean_square", flat(adam.meanSquare()));
    tensors.put("best_weights", flat(best));
    tensors.put("best_score", flat(bestScore.toArray()));
    return new Safetensors(metadata, tensors);
  }

  /** The same, with these weights as the best so far. */
  Checkpoint withBest(float[] weights, Score score) {
    return new Checkpoint(recipe, step, this.weights, adam, weights.clone(), score);
  }

  /** The best model so far. */
  public Model bestModel(String name, String command) {
    Weights chosen = recipe.architecture().zeros();
    chosen.parameters().assign(best);
    return new Model(name, chosen, recipe.cycle(), command);
  }

  private static Tensor flat(float[] values) {
    return new Tensor(List.of(values.length), values);
  }
}
