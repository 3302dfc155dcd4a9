package rapnet.solve;

import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.PARTITION;
import static rapnet.config.Settings.PRECISION;
import static rapnet.config.Settings.PROJECT;
import static rapnet.config.Settings.RESTART;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.analysis.InputChecks;
import rapnet.backend.Precision;
import rapnet.comm.Together;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.platform.Platform;

/**
 * A matrix with its preconditioner, for any number of solves. It is immutable; a {@link Session}
 * moves from one to the next. Vectors are by column and owned row, and are not changed.
 */
public final class Solver {
  private final PreparedMatrix matrix;
  private final Setup setup;
  private final Fallbacks.Policy policy;
  private final Optional<RangeSearch> search;
  private final boolean projects;
  private final Purpose purpose;

  private Solver(
      PreparedMatrix matrix,
      Setup setup,
      Fallbacks.Policy policy,
      Optional<RangeSearch> search,
      boolean projects,
      Purpose purpose) {
    this.matrix = matrix;
    this.setup = setup;
    this.policy = policy;
    this.search = search;
    this.projects = projects;
    this.purpose = purpose;
  }

  /** Collective. Orders, analyses and packs the matrix, chooses a method, and builds it. */
  public static Solver setUp(
      Platform platform,
      Settings settings,
      DistributedMatrix matrix,
      KnownModes modes,
      Purpose purpose) {
    InputChecks.requireSquare(matrix);
    InputChecks.requireNodes(matrix.rows(), modes.blockSize(settings), modes.nearNull());
    Optional<CostRule> rule = CostRule.of(settings, purpose, matrix, modes);
    boolean brief = rule.isPresent() && rule.get().expectsBriefSolves();
    Ordering.Ordered ordered =
        Ordering.apply(platform.workers(), matrix, settings.get(PARTITION), brief);
    PreparedMatrix prepared =
        PreparedMatrix.of(platform.workers(), platform.backend(), ordered).with(modes, settings);
    CostRule.Choice choice =
        CostRule.ofNearTree(settings, modes, prepared)
            .or(() -> rule.map(open -> open.choose(prepared)))
            .orElse(CostRule.Choice.HIERARCHY);
    return setUp(prepared, settings, modes, purpose, choice);
  }

  /** Collective. For trying several settings on one matrix. */
  public static Solver setUp(PreparedMatrix matrix, Settings settings) {
    return setUp(matrix, settings, KnownModes.NONE, Purpose.ONE_MATRIX, CostRule.Choice.HIERARCHY);
  }

  private static Solver setUp(
      PreparedMatrix matrix,
      Settings settings,
      KnownModes modes,
      Purpose purpose,
      CostRule.Choice choice) {
    Setup first =
        choice
            .trial()
            .map(CostRule.Trial::setup)
            .orElseGet(
                () ->
                    Setup.build(
                        matrix,
                        firstPlan(matrix, settings, modes, purpose),
                        purpose.keepsHierarchy()));
    if (settings.get(KRYLOV) == Krylov.AUTO
        && first.plan().krylov() == Krylov.CG
        && matrix.analysis().range().bothSigns()) {
      first = first.withKrylov(Krylov.GMRES, settings.get(RESTART));
    }
    // A model that was not trained on such matrices may be merely slow.
    Fallbacks.Policy policy =
        new Fallbacks.Policy(
            settings.get(FALLBACK),
            settings.get(METHOD) == Method.AUTO || first.plan().method() == Method.RAPNET,
            choice.trial().map(CostRule.Trial::budget),
            false,
            choice.indefinite());
    return new Solver(
        matrix,
        first,
        policy,
        Optional.of(new RangeSearch(matrix)),
        settings.get(PROJECT),
        purpose);
  }

  /** For a system that only the given preconditioner suits, so that nothing falls back. */
  public static Solver of(PreparedMatrix matrix, Setup setup) {
    return new Solver(
        matrix, setup, Fallbacks.Policy.NEVER, Optional.empty(), false, Purpose.ONE_MATRIX);
  }

  public PreparedMatrix matrix() {
    return matrix;
  }

  public Setup setup() {
    return setup;
  }

  /** Collective. */
  public SolveResult solve(double[][] rightSides, double @Nullable [][] guesses, StopRule rule) {
    Fallbacks fallbacks = new Fallbacks(matrix, setup, policy, purpose.keepsHierarchy());
    return new ColumnBlocks(matrix, fallbacks, search, projects, rule).solve(rightSides, guesses);
  }

  /** The same preconditioner under another outer iteration. */
  public Solver withKrylov(Krylov krylov, int restart) {
    return with(setup.withKrylov(krylov, restart), policy);
  }

  boolean isTryingTheDiagonal() {
    return policy.trial().isPresent() && setup.preconditioner().isDiagonal();
  }

  Solver withoutFallback() {
    return with(setup, Fallbacks.Policy.NEVER);
  }

  /** With a set-up that one of its solves fell back on. */
  Solver adopting(Setup fallback) {
    return with(
        fallback,
        new Fallbacks.Policy(
            policy.allowed(), false, Optional.empty(), false, policy.indefinite()));
  }

  /**
   * Collective. For a matrix with the same pattern, with the preconditioner as it is or with its
   * values refreshed. Empty if it does not suit these values.
   */
  Optional<Solver> withValues(
      DistributedMatrix changed, KnownModes modes, Settings settings, boolean refreshes) {
    InputChecks.requireNodes(changed.rows(), modes.blockSize(settings), modes.nearNull());
    Optional<PreparedMatrix> revalued = matrix.withValues(changed, !refreshes);
    if (revalued.isEmpty()) {
      return Optional.empty();
    }
    PreparedMatrix next = revalued.get().with(modes, settings);
    boolean symmetric = next.level().symmetric();
    Optional<Setup> reused;
    if (symmetric == matrix.level().symmetric()) {
      reused = refreshes ? setup.refreshed(next) : Optional.of(setup);
    } else {
      Krylov krylov = new Planner(settings, Traits.scalar(symmetric), "").krylov();
      reused = Optional.of(setup.withKrylov(krylov, settings.get(RESTART))).filter(_ -> !refreshes);
    }
    Fallbacks.Policy outdated =
        new Fallbacks.Policy(policy.allowed(), policy.whenSlow(), policy.trial(), true, false);
    return reused.map(
        found ->
            new Solver(
                next, found, outdated, Optional.of(new RangeSearch(next)), projects, purpose));
  }

  /** Collective. The preconditioner must not have been kept from other values. */
  LinearCycle linearCycle(Precision precision) {
    Plan plan = Planner.linear(setup.plan(), precision, matrix.level().symmetric());
    return new LinearCycle(matrix, setup.repacked(matrix, plan));
  }

  private Solver with(Setup other, Fallbacks.Policy otherPolicy) {
    return new Solver(matrix, other, otherPolicy, search, projects, purpose);
  }

  /** Collective, because a model may fail to load on some ranks only. */
  private static Plan firstPlan(
      PreparedMatrix matrix, Settings settings, KnownModes modes, Purpose purpose) {
    Traits traits = Traits.of(matrix);
    Plan plan =
        Together.get(
            matrix.level().comm(),
            () -> Planner.first(settings, traits, modes.haveNodes(settings)));
    return purpose == Purpose.PRECONDITIONER
        ? Planner.linear(plan, settings.get(PRECISION), traits.symmetric())
        : plan;
  }
}
