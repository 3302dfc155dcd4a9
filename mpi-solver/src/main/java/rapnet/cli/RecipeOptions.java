package rapnet.cli;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.amg.CoarseSolve;
import rapnet.fault.BadInputException;
import rapnet.gnn.Ablation;
import rapnet.gnn.Architecture;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.Units;
import rapnet.model.TrainedCycle;
import rapnet.train.Loss;
import rapnet.train.Recipe;
import rapnet.train.Systems;

/** The options that make up a training {@link Recipe}. */
final class RecipeOptions {
  private static final int ALL_LEVELS = 30;

  private enum Network {
    RAPNET,
    GENERAL
  }

  @Option(
      names = "--architecture",
      paramLabel = "NAME",
      description = "rapnet (default) as in the paper, or general for any matrix.")
  private Network network = Network.RAPNET;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description = "iterated (default), krylov (default for general), or paper.")
  private @Nullable Loss loss;

  @Option(
      names = "--units",
      paramLabel = "NAME",
      description = "relative (default), or global as in the paper.")
  private @Nullable Units units;

  @Option(
      names = "--margin",
      paramLabel = "X",
      description =
          "Train with corrections this share too large, for stability (default: 0.1; krylov: 0).")
  private @Nullable Double margin;

  @Option(
      names = "--gmres-weight",
      paramLabel = "X",
      description = "Add this times the logarithm of the residual under GMRES(2) to the loss.")
  private double gmresWeight;

  @Option(names = "--steps", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int steps = 2000;

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "Systems a step, shared among ranks and threads (default: ${DEFAULT-VALUE}).")
  private int batch = 2;

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "Of a training system (default: ${DEFAULT-VALUE}).")
  private int rows = 4000;

  @Option(
      names = "--fewest-rows",
      paramLabel = "N",
      description = "Draw each step's size between this and --rows.")
  private @Nullable Integer fewestRows;

  @Option(
      names = "--rate",
      paramLabel = "X",
      description = "Adam's peak rate (default: 5e-4; general: 5e-3).")
  private @Nullable Double rate;

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "Of the model's cycle (default: 5; general: 30).")
  private @Nullable Integer levels;

  @Option(
      names = "--sweeps",
      paramLabel = "N",
      description = "Of the model's cycle (default: ${DEFAULT-VALUE}).")
  private int sweeps = 1;

  @Option(
      names = "--coarse",
      paramLabel = "jacobi:N",
      description = "Of the model's cycle (default: ${DEFAULT-VALUE}).")
  private String coarse = "jacobi:2";

  @Option(
      names = "--training-levels",
      paramLabel = "N",
      description = "Inside the loss (default: 4; general: 30).")
  private @Nullable Integer trainingLevels;

  @Option(
      names = "--training-sweeps",
      paramLabel = "N",
      description = "Inside the loss (default: as --sweeps).")
  private @Nullable Integer trainingSweeps;

  @Option(names = "--validation-rows", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int validationRows = 64_000;

  @Option(
      names = "--validate-every",
      paramLabel = "N",
      description = "Steps between validations and checkpoints (default: ${DEFAULT-VALUE}).")
  private int validateEvery = 100;

  @Option(
      names = "--width",
      paramLabel = "N",
      description = "Of the network (default: 64; general: 16).")
  private @Nullable Integer width;

  @Option(
      names = "--layers",
      paramLabel = "N",
      description = "Gated layers (default: 3; general: 1).")
  private @Nullable Integer layers;

  @Option(
      names = "--without",
      paramLabel = "PART",
      description = "An ablation: transfers, coarse or mixing.")
  private Ablation without = Ablation.NONE;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  Recipe toRecipe(Systems systems) {
    boolean general = network == Network.GENERAL;
    CoarseSolve coarseSolve = CoarseSolve.parse(coarse);
    Loss chosen = requireNonNullElse(loss, general ? Loss.KRYLOV : Loss.ITERATED);
    return new Recipe(
        systems,
        general ? generalShape() : paperShape(),
        chosen,
        requireNonNullElse(margin, chosen == Loss.KRYLOV ? 0 : 0.1),
        gmresWeight,
        requireNonNullElse(fewestRows, rows),
        rows,
        batch,
        steps,
        requireNonNullElse(rate, general ? 5e-3 : 5e-4),
        new TrainedCycle(
            requireNonNullElse(trainingLevels, general ? ALL_LEVELS : 4),
            requireNonNullElse(trainingSweeps, sweeps),
            coarseSolve),
        new TrainedCycle(requireNonNullElse(levels, general ? ALL_LEVELS : 5), sweeps, coarseSolve),
        validationRows,
        validateEvery,
        seed);
  }

  private Architecture paperShape() {
    return new Architecture(
        requireNonNullElse(width, Architecture.PAPER.width()),
        requireNonNullElse(layers, Architecture.PAPER.layers()),
        requireNonNullElse(units, Units.RELATIVE),
        without);
  }

  private GeneralArchitecture generalShape() {
    if (units != null || without != Ablation.NONE) {
      throw new BadInputException("the architecture general takes neither --units nor --without");
    }
    return new GeneralArchitecture(
        requireNonNullElse(width, GeneralArchitecture.SMALL.width()),
        requireNonNullElse(layers, GeneralArchitecture.SMALL.layers()));
  }
}
