package rapnet.app.train;

import static rapnet.config.Settings.MODEL;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.app.gallery.RightSides;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Architecture;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.StandardWeights;
import rapnet.model.Model;
import rapnet.random.NormalNumbers;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/**
 * Scores a model by real solves of larger systems. The loss is a poor guide: a model that lowers it
 * may diverge at sizes that it has not seen.
 */
final class Validation {

  private static final int RESTART = 2;
  private static final double PAPER_TOLERANCE = 1e-6;
  private static final double SOLVE_TOLERANCE = 1e-8;
  static final int MOST_ITERATIONS = 300;

  private final Communicator comm;

  private final List<Case> cases = new ArrayList<>();

  /** Collective. */
  Validation(Communicator comm, Workers workers, Recipe recipe) {
    this.comm = comm;

    for (int index = 0; index < recipe.systems().validationSystems(); index++) {
      RandomGenerator random = recipe.random("validation", index);
      DistributedMatrix matrix =
          recipe.systems().validation(comm, workers, index, recipe.validationRows(), random);
      double[] b =
          recipe.architecture() instanceof Architecture
              ? matrix.multiply(NormalNumbers.fill(matrix.rows(), random.nextLong()))
              : new RightSides(RightSides.Kind.RANDOM, 1)
                  .generate(workers, matrix, random.nextLong())[0];
      cases.add(new Case(PreparedMatrix.of(workers, new CpuBackend(workers), matrix), b));
    }
  }

  /** Collective. */
  Score score(Model model) {
    Settings options = Settings.DEFAULTS.with(MODEL, ModelChoice.of(model));
    return switch (model.weights()) {
      case RapnetWeights _ -> asInThePaper(options.withPaperCycle(model.cycle()));
      case GeneralWeights _ -> asSolvesRun(options.withPaperCycle(model.cycle()));
      case StandardWeights _ -> asSolvesRun(options.with(Settings.FALLBACK, false));
    };
  }

  /** Collective. What a model of that recipe must beat to be of any use. */
  Baseline withoutNetwork(Recipe recipe) {
    return recipe.architecture() instanceof Architecture
        ? new Baseline(
            "plain aggregation",
            asInThePaper(
                Settings.DEFAULTS.with(Settings.METHOD, Method.AGG).withPaperCycle(recipe.cycle())))
        : new Baseline(
            "the formula",
            asSolvesRun(
                Settings.DEFAULTS.with(MODEL, ModelChoice.NONE).with(Settings.FALLBACK, false)));
  }

  private Score asInThePaper(Settings options) {
    double alone = 0;
    double gmres = 0;
    for (Case system : cases) {
      Solver solver = Solver.setUp(system.matrix(), options);
      alone += iterations(solver.withKrylov(Krylov.NONE, RESTART), system.b(), PAPER_TOLERANCE);
      gmres += iterations(solver.withKrylov(Krylov.GMRES, RESTART), system.b(), PAPER_TOLERANCE);
    }
    return Score.of(agreed(alone / cases.size()), agreed(gmres / cases.size()));
  }

  /** Scores by a geometric mean, because the systems may differ widely. */
  private Score asSolvesRun(Settings options) {
    double logarithms = 0;
    for (Case system : cases) {
      Solver solver = Solver.setUp(system.matrix(), options);
      logarithms += StrictMath.log(iterations(solver, system.b(), SOLVE_TOLERANCE));
    }
    return Score.of(agreed(StrictMath.exp(logarithms / cases.size())));
  }

  /** Extrapolates the iterations to the tolerance, to rank unconverged models and break ties. */
  private static double iterations(Solver solver, double[] b, double tolerance) {
    SolveResult result =
        solver.solve(new double[][] {b}, null, StopRule.of(tolerance, MOST_ITERATIONS));
    double digits =
        Math.log(Math.max(result.relativeResidual(), tolerance / 10)) / Math.log(tolerance);
    boolean diverged = result.reason().blamesMethod() || !(digits > 0);
    return diverged ? Score.DIVERGED : Math.min(Score.DIVERGED, result.iterations() / digits);
  }

  /** Ranks that each solved their own copy may differ in rounding, and must choose alike. */
  private float agreed(double iterations) {
    return (float) comm.reduce(iterations, Reduction.MAX);
  }

  private record Case(PreparedMatrix matrix, double[] b) {}
}
