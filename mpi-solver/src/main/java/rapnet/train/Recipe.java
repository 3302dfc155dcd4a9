package rapnet.train;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.random.RandomGenerator;
import rapnet.fault.BadInputException;
import rapnet.gnn.Ablation;
import rapnet.gnn.Architecture;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.NetworkShape;
import rapnet.model.TrainedCycle;

/**
 * Everything that decides the outcome of a training run.
 *
 * @param margin by which the loss overshoots each correction. The best cycle for a small system is
 *     on the edge of divergence, and a large system has rarer places that push it over
 * @param gmresWeight of a second loss, the logarithm of the residual that GMRES(2) leaves
 * @param rows the most in a training system
 * @param batch systems a step, over all ranks and threads
 * @param trainingCycle the cycle that the loss runs through
 * @param cycle the one that validation runs, and that the model keeps
 */
public record Recipe(
    Systems systems,
    NetworkShape architecture,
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
    if (loss == Loss.KRYLOV && margin > 0) {
      throw new BadInputException(
          "the loss krylov takes no margin: a Krylov method chooses its own steps");
    }
    if (!(gmresWeight >= 0 && Double.isFinite(gmresWeight))) {
      throw new BadInputException(
          "the weight of GMRES must be finite and at least 0, not " + gmresWeight);
    }
    if (trainingCycle.coarse().isDirect()) {
      throw new BadInputException("training needs a coarse solve of the form jacobi:N");
    }
  }

  /** A linear warm-up, then half a cosine down to zero. */
  double rateAt(int step) {
    double warmUp = Math.min(1, (step + 1) / (0.05 * steps));
    return rate * warmUp * (1 + StrictMath.cos(Math.PI * step / steps)) / 2;
  }

  /** Small systems are cheap, and large ones show the deep levels. A step's are all one size. */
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

  /** By the name of the option that sets each. */
  Map<String, String> settings() {
    Map<String, Object> settings = new LinkedHashMap<>(systems.settings());
    if (architecture instanceof GeneralArchitecture) {
      settings.put("architecture", GeneralArchitecture.LABEL);
    }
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
}
