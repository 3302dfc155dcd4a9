package rapnet.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.amg.CoarseSolve;
import rapnet.amg.CycleShape;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.krylov.Krylov;
import rapnet.model.Models;
import rapnet.solve.Method;
import rapnet.solve.SolverOptions;

/** The options that choose and shape the solver. */
final class MethodOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto, rapnet, agg, sa, spsa, jacobi or direct.")
  private String method = "auto";

  @Option(
      names = "--model",
      paramLabel = "NAME|FILE",
      description = "A shipped model, or a trained file.")
  private @Nullable String model;

  @Option(
      names = "--krylov",
      paramLabel = "NAME",
      description = "auto, cg, gmres, bicgstab, or none for the cycle alone.")
  private String krylov = "auto";

  @Option(
      names = "--restart",
      paramLabel = "N",
      description = "Of GMRES (default: ${DEFAULT-VALUE}).")
  private int restart = SolverOptions.DEFAULT_RESTART;

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "At most this many, the finest included.")
  private @Nullable Integer levels;

  @Option(
      names = "--sweeps",
      paramLabel = "N",
      description = "Before and after each coarse correction.")
  private @Nullable Integer sweeps;

  @Option(names = "--cycle", paramLabel = "SHAPE", description = "v, w or k.")
  private String cycle = "auto";

  @Option(names = "--coarse", paramLabel = "SOLVE", description = "direct, or jacobi:N.")
  private @Nullable String coarse;

  @Option(
      names = "--overcorrection",
      paramLabel = "X",
      description = "A factor on every coarse correction.")
  private @Nullable Double overcorrection;

  @Option(
      names = "--block-size",
      paramLabel = "N",
      description = "The unknowns of each node of a vector PDE, which are consecutive rows.")
  private int blockSize = 1;

  @Option(
      names = "--fallback",
      paramLabel = "on|off",
      description = "Move to a safer method when this one fails (default: on).")
  private Switch fallback = Switch.ON;

  @Option(
      names = "--project",
      description = "If no solution exists, solve for the part of b that lies in the range of A.")
  private boolean project;

  private enum Switch {
    ON,
    OFF
  }

  /** Collective, because a model's file may be missing on some ranks only. */
  SolverOptions toSolverOptions(Communicator comm) {
    String named = model;
    return new SolverOptions()
        .method(Choices.orAuto("--method", method, Method.values()))
        .krylov(Choices.orAuto("--krylov", krylov, Krylov.values()))
        .restart(restart)
        .levels(levels)
        .sweeps(sweeps)
        .cycle(Choices.orAuto("--cycle", cycle, CycleShape.values()))
        .coarse(coarse == null ? null : CoarseSolve.parse(coarse))
        .overcorrection(overcorrection)
        .nearNull(blockSize, new double[0][])
        .fallback(fallback == Switch.ON)
        .project(project)
        .model(named == null ? null : Together.get(comm, () -> Models.load(named)));
  }

  @Nullable Path modelFile() {
    return model == null || Models.SHIPPED.contains(model) ? null : Path.of(model);
  }
}
