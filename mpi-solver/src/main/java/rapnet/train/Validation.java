package rapnet.train;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.gallery.NormalNumbers;
import rapnet.gallery.RightSides;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.GeneralWeights;
import rapnet.krylov.Krylov;
import rapnet.model.Model;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.SolverOptions;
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
  private final Workers workers;
  private final List<Case> cases = new ArrayList<>();

  /** Collective. */
  Validation(Communicator comm, Workers workers, Recipe recipe) {
    this.comm = comm;
    this.workers = workers;
    for (int index = 0; index < recipe.systems().validationSystems(); index++) {
      RandomGenerator random = recipe.random("validation", index);
      DistributedMatrix matrix =
          recipe.systems().validation(comm, workers, index, recipe.validationRows(), random);
      double[] b =
          recipe.architecture() instanceof GeneralArchitecture
              ? new RightSides(RightSides.Kind.RANDOM, 1)
                  .generate(workers, matrix, random.nextLong())[0]
              : matrix.multiply(NormalNumbers.fill(matrix.rows(), random.nextLong()));
      cases.add(new Case(PreparedMatrix.of(workers, new CpuBackend(workers), matrix), b));
    }
  }

  /** Collective. */
  Score score(Model model) {
    SolverOptions options = new SolverOptions().model(model).paperCycle(model.cycle());
    return model.weights() instanceof GeneralWeights ? asSolvesRun(options) : asInThePaper(options);
  }

  private Score asInThePaper(SolverOptions options) {
    double alone = 0;
    double gmres = 0;
    for (Case system : cases) {
      Solver solver = Solver.setUp(workers, system.matrix(), options);
      alone += iterations(solver.withKrylov(Krylov.NONE, RESTART), system.b(), PAPER_TOLERANCE);
      gmres += iterations(solver.withKrylov(Krylov.GMRES, RESTART), system.b(), PAPER_TOLERANCE);
    }
    return Score.of(agreed(alone / cases.size()), agreed(gmres / cases.size()));
  }

  /** A geometric mean, because the systems may differ widely. */
  private Score asSolvesRun(SolverOptions options) {
    double logarithms = 0;
    for (Case system : cases) {
      Solver solver = Solver.setUp(workers, system.matrix(), options);
      logarithms += StrictMath.log(iterations(solver, system.b(), SOLVE_TOLERANCE));
    }
    return Score.of(agreed(StrictMath.exp(logarithms / cases.size())));
  }

  /** Scaled by the digits gained, which ranks unconverged models too and breaks ties. */
  private static double iterations(Solver solver, double[] b, double tolerance) {
    SolveResult result =
        solver.solve(new double[][] {b}, null, StopRule.of(tolerance, MOST_ITERATIONS));
    double digits =
        Math.log(Math.max(result.relativeResidual(), tolerance / 10)) / Math.log(tolerance);
    boolean hopeless = result.reason().blamesMethod() || !(digits > 0);
    return hopeless ? Score.HOPELESS : Math.min(Score.HOPELESS, result.iterations() / digits);
  }

  /** Ranks that each solved their own copy may differ in rounding, and must choose alike. */
  private float agreed(double iterations) {
    return (float) comm.reduce(iterations, Reduction.MAX);
  }

  private record Case(PreparedMatrix matrix, double[] b) {}
}
