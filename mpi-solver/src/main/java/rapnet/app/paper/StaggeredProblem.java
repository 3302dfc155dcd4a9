package rapnet.app.paper;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import rapnet.Krylov;
import rapnet.app.gallery.StaggeredGrid;
import rapnet.config.Settings;
import rapnet.dist.RowLayout;
import rapnet.platform.Platform;
import rapnet.random.NormalNumbers;
import rapnet.saddle.SaddleBlocks;
import rapnet.saddle.SaddleSessions;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;

/**
 * The paper's elasticity or Stokes experiment, set up and ready to be solved in several ways.
 *
 * @param rightSide the matrix times a normal random vector, which does not depend on the ranks
 */
public record StaggeredProblem(Solver solver, double[] rightSide) {
  public static final double ELASTICITY_LAMBDA = 10;
  public static final double STOKES_LAMBDA = 1e8;
  public static final double MU = 1;

  /** Collective. Sets the problem up on n x n cells. */
  public static StaggeredProblem setUp(
      Platform platform, int n, double lambda, double mu, Settings settings, long seed) {
    StaggeredGrid grid = StaggeredGrid.generate(platform.comm(), platform.workers(), n, lambda, mu);
    SaddleBlocks blocks = new SaddleBlocks(grid.velocity(), grid.divergence(), grid.compliance());
    Solver solver = SaddleSessions.open(platform, settings, blocks, mu).solver();
    SplittableRandom seeds = new SplittableRandom(seed);
    DoubleStream.Builder exact = DoubleStream.builder();
    for (RowLayout unknown : blocks.unknowns()) {
      Arrays.stream(NormalNumbers.fill(unknown, seeds.nextLong())).forEach(exact);
    }
    return new StaggeredProblem(
        solver, solver.matrix().level().matrix().multiply(exact.build().toArray()));
  }

  /** Collective. {@link Krylov#NONE} runs the preconditioner alone, and ignores the restart. */
  public ColumnOutcome solve(Krylov krylov, int restart, StopRule rule) {
    return solver
        .withKrylov(krylov, restart)
        .solve(new double[][] {rightSide}, null, rule)
        .columns()
        .getFirst();
  }
}
