package rapnet.saddle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.krylov.DotProducts;
import rapnet.krylov.Iteration;
import rapnet.krylov.Krylov;
import rapnet.krylov.LinearSystem;
import rapnet.krylov.Progress;
import rapnet.krylov.StopReason;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.Columns;
import rapnet.solve.RoundingMargin;
import rapnet.solve.Setup;
import rapnet.solve.SolverOptions;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/**
 * A saddle-point system that is set up once, and solved any number of times. A vector holds this
 * rank's rows of each velocity in turn, and then its pressures. Nothing falls back.
 */
public final class SaddleSolver {
  // Forming a consistent right-hand side leaves up to this share of it out of reach.
  private static final double ROUNDING = 1e-14;
  // Beyond this, a solution would overflow or lose digits when it is scaled back.
  private static final int WIDEST_EXPONENT = 960;

  private final Backend backend;
  private final BlockPreconditioner preconditioner;
  private final WholeSystem whole;
  private final Communicator comm;

  /** The best iterate, and how the solve ended. */
  public record Solution(double[] values, ColumnOutcome outcome) {}

  private SaddleSolver(Backend backend, BlockPreconditioner preconditioner) {
    this.backend = backend;
    this.preconditioner = preconditioner;
    whole = preconditioner.whole();
    comm = whole.layout().comm();
  }

  /** Collective. With {@code A_p = mu B B^T}. The options shape each block's cycle only. */
  public static SaddleSolver setUp(
      Workers workers, Backend backend, SaddleBlocks blocks, double mu, SolverOptions options) {
    UnaryOperator<DistributedMatrix> timesMu =
        laplacian ->
            laplacian.withValues(
                Arrays.stream(laplacian.local().value()).map(v -> mu * v).toArray());
    return new SaddleSolver(
        backend, BlockPreconditioner.setUp(workers, backend, blocks, timesMu, options));
  }

  /** Collective. With the caller's {@code A_p}, for which {@code B A} is close to {@code A_p B}. */
  public static SaddleSolver setUp(
      Workers workers,
      Backend backend,
      SaddleBlocks blocks,
      DistributedMatrix ap,
      SolverOptions options) {
    return new SaddleSolver(
        backend, BlockPreconditioner.setUp(workers, backend, blocks, _ -> ap, options));
  }

  /** What was built for each velocity, and then for the pressure. */
  public List<Setup> setups() {
    List<Setup> setups = new ArrayList<>();
    preconditioner.directions().forEach(d -> setups.add(d.step().block().solver().setup()));
    setups.add(preconditioner.pressure().block().solver().setup());
    return setups;
  }

  /** Collective. The system times a vector. */
  public double[] multiply(double[] x) {
    try (Workspace work = backend.workspace(1)) {
      Vector product = work.vector(whole.space(), Precision.DOUBLE);
      work.multiply(whole.matrix(), upload(work, x, 1), product);
      return download(work, product);
    }
  }

  /** Collective. From a zero guess, under GMRES or with the preconditioner alone. */
  public Solution solve(double[] rightSide, Krylov krylov, int restart, StopRule rule) {
    if (krylov == Krylov.CG) {
      throw new BadInputException("a saddle-point system is indefinite, so cg cannot solve it");
    }
    Together.run(comm, () -> check(rightSide));
    Columns given = new Columns(new double[][] {rightSide}, null, null);
    Function<Columns, Columns.Solved> plain = columns -> iterate(columns, krylov, restart, rule);
    Columns.Solved solved =
        whole.penalties().isPresent()
            ? whole.penalties().get().solve(given, rule, plain)
            : plain.apply(given);
    return new Solution(solved.solutions()[0], solved.outcomes().getFirst());
  }

  private Columns.Solved iterate(Columns given, Krylov krylov, int restart, StopRule rule) {
    double[] rightSide = given.rightSides()[0];
    double largest = largest(rightSide);
    // A power of two is exact, and keeps squares from overflowing or vanishing.
    int exponent = largest > 0 ? Math.getExponent(largest) : 0;
    double factor = Math.scalb(1.0, -exponent);
    try (Workspace work = backend.workspace(1)) {
      Vector b = upload(work, rightSide, factor);
      Vector x = work.vector(whole.space(), Precision.DOUBLE);
      DotProducts squares = new DotProducts(work, comm, 1);
      squares.add(0, b, b);
      squares.reduce(0, 1);
      double norm = Math.sqrt(squares.get(0, 0));
      double target = given.target(0, rule, norm, factor);
      Progress progress =
          new Progress(new double[] {target}, rule.maxIterations(), rule.interruption());
      rule.report(progress, new double[] {norm});
      double unreachable =
          preconditioner.mean().map(mean -> mean.unreachable(rightSide, factor)).orElse(0.0);
      if (unreachable > Math.max(target, ROUNDING * norm)) {
        progress.refuse(0, StopReason.INCONSISTENT);
      }
      LinearSystem system =
          new LinearSystem(
              comm, work, whole.space(), whole.matrix(), Precision.DOUBLE, preconditioner.in(work));
      Iteration iteration = new Iteration(system, null, krylov, restart);
      iteration.solve(b, x, progress);
      double[] solution = download(work, x);
      if (RoundingMargin.reopen(progress, 0, whole.assembled(), solution)) {
        iteration.solve(b, x, progress);
        solution = download(work, x);
      }
      return new Columns.Solved(
          new double[][] {scaledBack(solution, exponent)},
          List.of(ColumnOutcome.of(progress.reason(0), progress, 0, norm, unreachable)));
    }
  }

  private void check(double[] rightSide) {
    if (rightSide.length != whole.layout().owned()) {
      throw new BadInputException(
          "the right-hand side has %d entries on rank %d, which owns %d velocities and pressures"
              .formatted(rightSide.length, comm.rank(), whole.layout().owned()));
    }
    for (int row = 0; row < rightSide.length; row++) {
      if (!Double.isFinite(rightSide[row])) {
        throw new BadInputException(
            "the right-hand side is %s at index %d on rank %d"
                .formatted(rightSide[row], row, comm.rank()));
      }
    }
  }

  private double[] scaledBack(double[] x, int exponent) {
    double largest = largest(x);
    if (largest > 0 && Math.abs(Math.getExponent(largest) + exponent) > WIDEST_EXPONENT) {
      throw new BadInputException(
          "the solution lies too near the ends of double precision's range; rescale the system");
    }
    Arrays.setAll(x, row -> Math.scalb(x[row], exponent));
    return x;
  }

  private double largest(double[] vector) {
    return comm.reduce(Arrays.stream(vector).map(Math::abs).max().orElse(0), Reduction.MAX);
  }

  private Vector upload(Workspace work, double[] values, double factor) {
    Vector vector = work.vector(whole.space(), Precision.DOUBLE);
    work.upload(new double[][] {values}, new double[] {factor}, vector);
    return vector;
  }

  private double[] download(Workspace work, Vector vector) {
    double[][] values = new double[1][whole.layout().owned()];
    work.download(vector, new double[] {1}, values);
    return values[0];
  }
}
