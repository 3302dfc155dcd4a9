package rapnet.app.train;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.random.RandomGenerator;
import rapnet.fault.BadInputException;
import rapnet.gnn.Ablation;
import rapnet.gnn.Architecture;
import rapnet.gnn.NetworkShape;
import rapnet.gnn.StandardArchitecture;
import rapnet.model.Model;
import rapnet.model.TrainedCycle;

/**
 * Everything that decides the outcome of a training run.
 *
 * @param start the model whose weights training starts from, in place of random ones
 * @param margin the fraction by which the loss overshoots each correction, or each sweep of the
 *     standard network. The best cycle for a small system is close to diverging, and rare features
 *     of a large system can make it diverge
 * @param gmresWeight the weight of a second loss: the logarithm of the residual after GMRES(2)
 * @param rows the most rows in a training system
 * @param batch the systems in one step, over all ranks and threads
 * @param trainingCycle the cycle that the loss runs through
 * @param cycle the one that validation runs, and that the model keeps
 */
public record Recipe(
    Systems systems,
    NetworkShape architecture,
    Optional<Model> start,
    Loss loss,
    double margin,
    double gmresWeight,
    int fewestRows,
    int rows,
    int batch,
    int steps,
    double rate,
    TrainedCycle trainingCycle,
    TrainedCycle cycle,
    int validationRows,
    int validateEvery,
    long seed) {

  public Recipe {
    if (fewestRows > rows) {
      throw new BadInputException("the fewest rows, " + fewestRows + ", exceed the rows, " + rows);
    }
    if (fewestRows < 100 || validationRows < 100) {
      throw new BadInputException("training and validation systems need at least 100 rows");
    }
    if (batch < 1 || steps < 1 || validateEvery < 1) {
      throw new BadInputException(
          "the batch, the steps and the validation interval must be at least 1");
    }
    if (!(rate > 0 && rate < 1)) {
      throw new BadInputException("the learning rate must lie between 0 and 1, not " + rate);
    }
    if (!(margin >= 0 && margin < 1)) {
      throw new BadInputException("the margin must be at least 0 and below 1, not " + margin);
    }

    if (!(gmresWeight >= 0 && Double.isFinite(gmresWeight))) {
      throw new BadInputException(
          "the weight of GMRES must be finite and at least 0, not " + gmresWeight);
    }
    requireFit(architecture, start, loss, margin);
    if (trainingCycle.coarse().isDirect()) {
      throw new BadInputException("training needs a coarse solve of the form jacobi:N");
    }
  }

  /** A linear warm-up, then half a cosine down to zero. */
  double rateAt(int step) {
    double warmUp = Math.min(1, (step + 1) / (0.05 * steps));
    return rate * warmUp * (1 + StrictMath.cos(Math.PI * step / steps)) / 2;
  }

  /** Draws one size for a step's systems. Small ones are cheap; large ones have more levels. */
  int rowsAt(int step) {
    return (int)
        Math.round(
            fewestRows
                * StrictMath.pow((double) rows / fewestRows, random("size", step).nextDouble()));
  }

  /** A generator for one purpose, unrelated to those of all others and to users' small seeds. */
  RandomGenerator random(String purpose, long index) {
    long key = new SplittableRandom(seed).nextLong() ^ purpose.hashCode();
    return new SplittableRandom(new SplittableRandom(key).nextLong() + index).split();
  }

  /** The settings, keyed by the name of the option that sets each. */
  Map<String, String> settings() {
    Map<String, Object> settings = new LinkedHashMap<>(systems.settings());
    if (!(architecture instanceof Architecture)) {
      settings.put("architecture", architecture.label());
    }
    start.ifPresent(model -> settings.put("from", ShellWords.quoted(model.name())));
    settings.put("width", architecture.width());
    settings.put("layers", architecture.layers());
    if (architecture instanceof Architecture paper && paper.ablation() != Ablation.NONE) {
      settings.put("without", paper.ablation().label());
    }
    settings.put("loss", loss.name().toLowerCase(Locale.ROOT));
    if (architecture instanceof Architecture paper) {
      settings.put("units", paper.units().label());
    }
    settings.put("margin", margin);
    if (gmresWeight > 0) {
      settings.put("gmres-weight", gmresWeight);
    }
    settings.put("fewest-rows", fewestRows);
    settings.put("rows", rows);
    settings.put("batch", batch);
    settings.put("steps", steps);
    settings.put("rate", rate);
    settings.put("training-levels", trainingCycle.levels());
    settings.put("training-sweeps", trainingCycle.sweeps());
    settings.put("levels", cycle.levels());
    settings.put("sweeps", cycle.sweeps());
    settings.put("coarse", cycle.coarse());
    settings.put("validation-rows", validationRows);
    settings.put("validate-every", validateEvery);
    settings.put("seed", seed);
    Map<String, String> texts = new LinkedHashMap<>();
    settings.forEach((key, value) -> texts.put(key, value.toString()));
    return texts;
  }

  /** The command that repeats the run, with every default spelled out. */
  public String command() {
    StringJoiner command = new StringJoiner(" ", "rapnet train ", " -o MODEL");
    settings()
        .forEach(
            (option, value) ->
                command.add(((option.isEmpty() ? "" : "--" + option) + " " + value).strip()));
    return command.toString();
  }

  private static void requireFit(
      NetworkShape architecture, Optional<Model> start, Loss loss, double margin) {
    if (start.isPresent() && !start.get().weights().architecture().equals(architecture)) {
      throw new BadInputException(
          "the model "
              + start.get().name()
              + " has another architecture or shape than the options ask for");
    }
    boolean standard = architecture instanceof StandardArchitecture;
    if (standard && loss == Loss.PAPER) {
      throw new BadInputException("the architecture standard takes the loss krylov or iterated");
    }
    if (!standard && loss == Loss.KRYLOV && margin > 0) {
      throw new BadInputException(
          "the loss krylov takes no margin: a Krylov method chooses its own steps");
    }
  }
}
