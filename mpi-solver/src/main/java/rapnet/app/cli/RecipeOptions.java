package rapnet.app.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.app.train.Loss;
import rapnet.app.train.Recipe;
import rapnet.app.train.Systems;
import rapnet.config.Labels;
import rapnet.config.ModelChoice;
import rapnet.fault.BadInputException;
import rapnet.gnn.Ablation;
import rapnet.gnn.Architecture;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.NetworkShape;
import rapnet.gnn.StandardArchitecture;
import rapnet.gnn.Units;
import rapnet.model.Model;
import rapnet.model.TrainedCycle;
import rapnet.precond.amg.CoarseSolve;

/** The options that make up a training {@link Recipe}. */
final class RecipeOptions {
  private static final int ALL_LEVELS = 30;

  private enum Network {
    RAPNET,
    GENERAL,
    STANDARD
  }

  @Option(
      names = "--from",
      paramLabel = "MODEL",
      description =
          "Start from this model, or from none (default for files: the shipped one that suits them).")
  private @Nullable String from;

  @Option(
      names = "--architecture",
      paramLabel = "NAME",
      description =
          "standard for the default hierarchy, general, or rapnet as in the paper (default: the starting model's, or else rapnet).")
  private @Nullable Network network;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description = "iterated (default for rapnet), krylov (default for the others), or paper.")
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
          "Train with corrections this share too large, for stability (default: 0.1; krylov: 0; standard: 0.06).")
  private @Nullable Double margin;

  @Option(
      names = "--gmres-weight",
      paramLabel = "X",
      description = "Add this times the logarithm of the residual under GMRES(2) to the loss.")
  private double gmresWeight;

  @Option(names = "--steps", paramLabel = "N", description = "Default: 2000; from a model, 400.")
  private @Nullable Integer steps;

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
      description = "Adam's peak rate (default: 5e-3; rapnet: 5e-4).")
  private @Nullable Double rate;

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "Of the model's cycle (default: 30; rapnet: 5).")
  private @Nullable Integer levels;

  @Option(
      names = "--sweeps",
      paramLabel = "N",
      description = "Of the model's cycle (default: the starting model's, or else 1).")
  private @Nullable Integer sweeps;

  @Option(
      names = "--coarse",
      paramLabel = "jacobi:N",
      description = "Of the model's cycle (default: ${DEFAULT-VALUE}).")
  private String coarse = "jacobi:2";

  @Option(
      names = "--training-levels",
      paramLabel = "N",
      description = "Inside the loss (default: 30; rapnet: 4).")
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
      description = "Of the network (default: 16; rapnet: 64).")
  private @Nullable Integer width;

  @Option(
      names = "--layers",
      paramLabel = "N",
      description = "Gated or hidden layers (default: 3; general: 1; standard: 2).")
  private @Nullable Integer layers;

  @Option(
      names = "--without",
      paramLabel = "PART",
      description = "An ablation: transfers, coarse or mixing.")
  private Ablation without = Ablation.NONE;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  /** {@code usualStart} yields to options that describe a network of their own. */
  Recipe toRecipe(Systems systems, Optional<String> usualStart) {
    boolean shaped =
        Stream.of(network, units, width, layers, margin).anyMatch(Objects::nonNull)
            || without != Ablation.NONE
            || loss == Loss.PAPER;
    Optional<Model> start =
        Optional.ofNullable(from)
            .or(() -> usualStart.filter(_ -> !shaped))
            .flatMap(name -> ModelChoice.named(name).load());
    NetworkShape shape = shape(start.map(model -> model.weights().architecture()));
    boolean paper = shape instanceof Architecture;
    CoarseSolve coarseSolve = CoarseSolve.parse(coarse);
    Loss chosen = requireNonNullElse(loss, paper ? Loss.ITERATED : Loss.KRYLOV);
    int cycleSweeps =
        requireNonNullElse(sweeps, start.map(model -> model.cycle().sweeps()).orElse(1));
    return new Recipe(
        shape instanceof StandardArchitecture ? systems.definite() : systems,
        shape,
        start,
        chosen,
        requireNonNullElse(
            margin, shape instanceof StandardArchitecture ? 0.06 : chosen == Loss.KRYLOV ? 0 : 0.1),
        gmresWeight,
        requireNonNullElse(fewestRows, rows),
        rows,
        batch,
        requireNonNullElse(steps, start.isPresent() ? 400 : 2000),
        requireNonNullElse(rate, paper ? 5e-4 : 5e-3),
        new TrainedCycle(
            requireNonNullElse(trainingLevels, paper ? 4 : ALL_LEVELS),
            requireNonNullElse(trainingSweeps, cycleSweeps),
            coarseSolve),
        new TrainedCycle(
            requireNonNullElse(levels, paper ? 5 : ALL_LEVELS), cycleSweeps, coarseSolve),
        validationRows,
        validateEvery,
        seed);
  }

  /** What the options give, with the rest from the starting model or the architecture's default. */
  private NetworkShape shape(Optional<NetworkShape> start) {
    NetworkShape usual =
        start
            .filter(shape -> network == null || shape.label().equals(Labels.of(network)))
            .orElseGet(this::usualShape);
    int chosenWidth = requireNonNullElse(width, usual.width());
    int chosenLayers = requireNonNullElse(layers, usual.layers());
    if (!(usual instanceof Architecture) && (units != null || without != Ablation.NONE)) {
      throw new BadInputException(
          "the architecture " + usual.label() + " takes neither --units nor --without");
    }
    return switch (usual) {
      case Architecture paper ->
          new Architecture(
              chosenWidth,
              chosenLayers,
              requireNonNullElse(units, paper.units()),
              without == Ablation.NONE ? paper.ablation() : without);
      case GeneralArchitecture _ -> new GeneralArchitecture(chosenWidth, chosenLayers);
      case StandardArchitecture _ -> new StandardArchitecture(chosenWidth, chosenLayers);
    };
  }

  private NetworkShape usualShape() {
    return switch (requireNonNullElse(network, Network.RAPNET)) {
      case RAPNET ->
          new Architecture(Architecture.PAPER.width(), Architecture.PAPER.layers(), Units.RELATIVE);
      case GENERAL -> GeneralArchitecture.SMALL;
      case STANDARD -> StandardArchitecture.SMALL;
    };
  }
}
