package rapnet.solve;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.krylov.Krylov;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.threads.Workers;

/** A matrix that is set up once, and solved any number of times. */
public final class Solver {
  private final Workers workers;
  private final PreparedMatrix matrix;
  private final Setup setup;
  private final Fallbacks.Policy policy;
  private final Partitioner.Outcome partition;
  private final boolean projects;
  private final RangeSearch search;

  private Solver(
      Workers workers,
      PreparedMatrix matrix,
      Setup setup,
      Fallbacks.Policy policy,
      Partitioner.Outcome partition,
      boolean projects) {
    this.workers = workers;
    this.matrix = matrix;
    this.setup = setup;
    this.policy = policy;
    this.partition = partition;
    this.projects = projects;
    search = new RangeSearch(workers, matrix);
  }

  /** Collective. */
  public static Solver setUp(
      Workers workers, Backend backend, DistributedMatrix matrix, SolverOptions options) {
    InputChecks.requireSquare(matrix);
    InputChecks.requireNodes(matrix.rows(), options.blockSize, options.nearNullVectors);
    boolean tries = AutoChoice.isAllowed(options);
    boolean smallWorld = tries && JacobiTrial.isSmallWorld(matrix);
    // No order brings a small world much locality, and a short solve would not repay the search.
    boolean brief = smallWorld && !options.hasBlocks();

    Profile profile = Profile.of(matrix.comm());
    int outer = profile.enter(Phase.PARTITION, 0);
    Partitioner.Outcome partition = options.partitioner.apply(workers, matrix, brief);
    DistributedMatrix placed = partition.forward(workers, matrix);
    long[] userRows = partition.forward(matrix.rows().ownedIndices());
    profile.leave(outer);

    PreparedMatrix prepared =
        withVectors(
            workers,
            PreparedMatrix.of(workers, backend, placed, userRows, !brief, options.reusable),
            options,
            partition);
    AutoChoice choice =
        tries ? AutoChoice.of(workers, prepared, smallWorld, options) : AutoChoice.NONE;
    return setUp(workers, prepared, options, partition, choice);
  }

  /** Collective. */
  public static Solver setUp(Workers workers, PreparedMatrix matrix, SolverOptions options) {
    return setUp(workers, matrix, options, Partitioner.Outcome.UNMOVED, AutoChoice.NONE);
  }

  private static Solver setUp(
      Workers workers,
      PreparedMatrix matrix,
      SolverOptions options,
      Partitioner.Outcome partition,
      AutoChoice choice) {
    Setup first =
        choice
            .trial()
            .map(AutoChoice.Trial::setup)
            .orElseGet(() -> Setup.build(workers, matrix, firstPlan(matrix, options)));
    // A model that was not trained on such matrices may be merely slow.
    Fallbacks.Policy policy =
        new Fallbacks.Policy(
            options.fallback,
            options.isAuto() || first.plan().model().isPresent(),
            choice.trial().map(AutoChoice.Trial::patience),
            false,
            choice.indefinite());
    if (options.krylov == null
        && first.plan().krylov() == Krylov.CG
        && matrix.range().bothSigns()) {
      first = first.withKrylov(Krylov.GMRES, options.restart);
    }
    return new Solver(workers, matrix, first, policy, partition, options.projects);
  }

  /** Collective. */
  private static Plan firstPlan(PreparedMatrix matrix, SolverOptions options) {
    return Together.get(
        matrix.level().comm(),
        () -> Planner.first(options, matrix.level().symmetric(), matrix.nearNull().isPresent()));
  }

  /** Collective. */
  private static PreparedMatrix withVectors(
      Workers workers,
      PreparedMatrix matrix,
      SolverOptions options,
      Partitioner.Outcome partition) {
    double[][] nulls = partition.forward(options.nullVectors);
    return matrix
        .withNullVectors(workers, nulls)
        .withNearNull(
            workers, options.blockSize, partition.forward(options.nearNullVectors), nulls);
  }

  /** The same preconditioner under another outer iteration. */
  public Solver withKrylov(Krylov krylov, int restart) {
    return new Solver(
        workers, matrix, setup.withKrylov(krylov, restart), policy, partition, projects);
  }

  /**
   * Collective. For a matrix with the same pattern, with the preconditioner as it is or with its
   * values refreshed. Empty if it does not suit these values.
   */
  Optional<Solver> withValues(DistributedMatrix changed, SolverOptions options, boolean refreshes) {
    InputChecks.requireNodes(changed.rows(), options.blockSize, options.nearNullVectors);
    Optional<PreparedMatrix> revalued =
        matrix.withValues(workers, partition.forward(workers, changed).local(), !refreshes);
    if (revalued.isEmpty()) {
      return Optional.empty();
    }
    PreparedMatrix next = withVectors(workers, revalued.get(), options, partition);
    boolean symmetric = next.level().symmetric();
    boolean alike = symmetric == matrix.level().symmetric();
    Optional<Setup> reused;
    if (refreshes) {
      reused = alike ? setup.refreshed(workers, next) : Optional.empty();
    } else {
      Setup kept = setup.keptFor(next);
      reused =
          Optional.of(
              alike ? kept : kept.withKrylov(Planner.krylov(options, symmetric), options.restart));
    }
    Fallbacks.Policy outdated =
        new Fallbacks.Policy(policy.allowed(), policy.whenSlow(), policy.trial(), true, false);
    return reused.map(found -> new Solver(workers, next, found, outdated, partition, projects));
  }

  /** With a set-up that one of its solves fell back on. */
  Solver adopting(Setup fallback) {
    return new Solver(
        workers,
        matrix,
        fallback,
        new Fallbacks.Policy(policy.allowed(), false, Optional.empty(), false, policy.indefinite()),
        partition,
        projects);
  }

  /** Collective, on a reusable matrix whose preconditioner was not kept from other values. */
  LinearCycle linearCycle(Precision precision) {
    Plan plan = Planner.linear(setup.plan(), precision, matrix.level().symmetric());
    return new LinearCycle(workers, matrix, setup.repacked(matrix, plan), partition);
  }

  /** The partitioner that ran. */
  public Partitioner.Kind partitioner() {
    return partition.kind();
  }

  public PreparedMatrix matrix() {
    return matrix;
  }

  public Setup setup() {
    return setup;
  }

  /** Collective. Vectors are by column and owned row, and are not changed. */
  public SolveResult solve(double[][] rightSides, double @Nullable [][] guesses, StopRule rule) {
    return solve(new Fallbacks(workers, matrix, setup, policy), rightSides, guesses, rule);
  }

  /** Collective. */
  SolveResult solveWithoutFallback(double[][] rightSides, StopRule rule) {
    Fallbacks.Policy never = Fallbacks.Policy.alone(Optional.empty());
    return solve(new Fallbacks(workers, matrix, setup, never), rightSides, null, rule);
  }

  private SolveResult solve(
      Fallbacks fallbacks, double[][] rightSides, double @Nullable [][] guesses, StopRule rule) {
    SolveResult result =
        new Batches(workers, matrix, fallbacks, search, projects, rule)
            .solve(
                partition.forward(rightSides), guesses == null ? null : partition.forward(guesses));
    return new SolveResult(
        partition.backward(result.solutions()),
        result.columns(),
        result.setup(),
        result.fallbacks());
  }
}
