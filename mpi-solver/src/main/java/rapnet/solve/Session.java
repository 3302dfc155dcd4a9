package rapnet.solve;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.gallery.RightSides;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A solver that outlives changes of its matrix: what the library's front doors share. All methods
 * that take vectors or matrices are collective, and one thread calls them at a time. After bad
 * input it is as it was before.
 */
public final class Session implements AutoCloseable {
  private static final StopRule PROBE = StopRule.of(1e-6, 200);

  private final Workers workers;
  private final Backend backend;
  private final SolverOptions options;
  private DistributedMatrix matrix;
  private Solver solver;
  // The solver for the values that the preconditioner was last built or refreshed for.
  private Solver source;
  private boolean reused;
  private Staleness staleness = new Staleness();
  private @Nullable LinearCycle linear;
  private Precision linearPrecision = Precision.DOUBLE;

  /**
   * {@code stale} is whether a kept or refreshed preconditioner did much worse than when it was
   * new.
   */
  public record Solved(SolveResult result, boolean stale) {}

  /** Collective. It takes {@code options} over, and reads their vectors again at each update. */
  public Session(
      Workers workers, Backend backend, DistributedMatrix matrix, SolverOptions options) {
    this.workers = workers;
    this.backend = backend;
    this.options = options.reusable();
    this.matrix = matrix;
    solver = Solver.setUp(workers, backend, matrix, options);
    source = solver;
  }

  public RowLayout rows() {
    return matrix.rows();
  }

  /** What solves start with. */
  public Solver solver() {
    return solver;
  }

  /** Vectors are by column and owned row, and are not changed. A fallback that succeeds stays. */
  public Solved solve(double[][] rightSides, double @Nullable [][] guesses, StopRule rule) {
    InputChecks.requireShape(matrix.rows(), rightSides, "right-hand side", guesses, "guess");
    SolveResult result = solver.solve(rightSides, guesses, rule);
    boolean stale = reused && staleness.shows(result);
    if (!result.fallbacks().isEmpty() && result.converged()) {
      solver = solver.adopting(result.setup());
      reused = false;
      staleness = new Staleness();
    } else if (!reused) {
      staleness.noteFresh(result);
    }
    return new Solved(result, stale);
  }

  /**
   * Applies one fixed linear cycle to each residual, which is symmetric if the matrix is. The
   * caller has checked the lengths.
   */
  public void precondition(double[][] residuals, double[][] corrections, Precision precision) {
    linearCycle(precision).apply(residuals, corrections);
  }

  /** Collective. The set-up that {@link #precondition} applies. */
  public Setup linearSetup(Precision precision) {
    return linearCycle(precision).setup();
  }

  /**
   * Takes a matrix with new values. Only {@link Reuse#REBUILD} takes a new pattern or layout.
   *
   * @return what was done: it becomes a rebuild if the set-up does not suit the new values
   */
  public Reuse update(DistributedMatrix changed, Reuse reuse) {
    Optional<Solver> next = Optional.empty();
    if (reuse != Reuse.REBUILD) {
      if (!hasPatternOf(changed)) {
        throw new BadInputException(
            "the matrix has another pattern, so its preconditioner must be rebuilt");
      }
      next = solver.withValues(changed, options, reuse == Reuse.REFRESH);
    }
    if (next.isPresent() && !reused && !staleness.hasBaseline() && options.linearCycle == null) {
      probe();
    }
    solver = next.orElseGet(() -> Solver.setUp(workers, backend, changed, options));
    matrix = changed;
    reused = next.isPresent();
    Reuse done = reused ? reuse : Reuse.REBUILD;
    if (done == Reuse.REBUILD) {
      staleness = new Staleness();
    }
    if (done != Reuse.KEEP) {
      source = solver;
      closeLinear();
    }
    return done;
  }

  /** Whether a matrix stores the same entries in the same order as the present one. */
  public boolean hasPatternOf(DistributedMatrix other) {
    CsrMatrix own = matrix.local();
    boolean same =
        other.columns().total() == matrix.columns().total()
            && Arrays.equals(other.halo().index().ghosts(), matrix.halo().index().ghosts())
            && Arrays.equals(other.local().rowStart(), own.rowStart())
            && Arrays.equals(other.local().column(), own.column());
    return !matrix.comm().any(!same);
  }

  /** Not collective. The workers are the caller's to close. */
  @Override
  public void close() {
    closeLinear();
  }

  private LinearCycle linearCycle(Precision precision) {
    if (linear == null || precision != linearPrecision) {
      closeLinear();
      linear = source.linearCycle(precision);
      linearPrecision = precision;
    }
    return linear;
  }

  private void closeLinear() {
    if (linear != null) {
      linear.close();
      linear = null;
    }
  }

  /** A preconditioner that is reused before it has solved anything has no rate to be held to. */
  private void probe() {
    double[][] b = new RightSides(RightSides.Kind.RANDOM, 1).generate(workers, matrix, 1);
    staleness.noteFresh(solver.solveWithoutFallback(b, PROBE));
  }
}
