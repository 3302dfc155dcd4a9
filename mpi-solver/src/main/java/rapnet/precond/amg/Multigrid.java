package rapnet.precond.amg;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rapnet.backend.Workspace;
import rapnet.precond.InPrecision;
import rapnet.precond.OnOtherBackend;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.threads.Workers;

/** The multigrid preconditioner: one cycle from a zero guess, on a packed hierarchy. */
public final class Multigrid implements Preconditioner {
  private final CycleSettings settings;
  private final List<MultigridLevel> upper;
  private final Coarsest coarsest;
  private final Optional<String> whyDouble;
  private final boolean symmetric;

  /** The coarsest level, and a factory of its solver for a workspace. */
  record Coarsest(LevelMatrix operator, Function<Workspace, Action> solver) {}

  Multigrid(
      CycleSettings settings,
      List<MultigridLevel> upper,
      Coarsest coarsest,
      Optional<String> whyDouble,
      boolean symmetric) {
    this.settings = settings;
    this.upper = upper;
    this.coarsest = coarsest;
    this.whyDouble = whyDouble;
    this.symmetric = symmetric;
  }

  /**
   * Collective.
   *
   * @param insistOnDouble if present, the reason why single precision must not be used
   * @param before an earlier multigrid with the same patterns, transfers and settings, for reuse
   */
  public static Multigrid pack(
      Workers workers,
      PackedOperator operator,
      Hierarchy hierarchy,
      CycleSettings settings,
      Optional<String> insistOnDouble,
      @Nullable Multigrid before) {
    return new HierarchyPacker(workers, operator, hierarchy, settings, insistOnDouble, before)
        .pack();
  }

  @Override
  public Action in(Workspace work) {
    return new InPrecision(work, operator(0).space(), precision(), cycleFrom(0, work));
  }

  @Override
  public List<LevelSize> levels() {
    return IntStream.rangeClosed(0, upper.size())
        .mapToObj(depth -> operator(depth).size())
        .toList();
  }

  @Override
  public Optional<String> whyDouble() {
    return whyDouble;
  }

  /** Such as "K(1,1), l1 jacobi, coarse solve direct, single precision". */
  public String describeCycle() {
    return String.format(
        Locale.ROOT,
        "%s(%d,%2$d), %s%s, coarse solve %s, %s",
        settings.shape(),
        settings.sweeps(),
        settings.smoother().name().toLowerCase(Locale.ROOT).replace('_', ' '),
        describeSubstitutes(),
        settings.coarse(),
        whyDouble.map(why -> "double precision (" + why + ")").orElse("single precision"));
  }

  LevelMatrix operator(int depth) {
    return depth < upper.size() ? upper.get(depth).operator() : coarsest.operator();
  }

  MultigridLevel.Transfers transfers(int depth) {
    return upper.get(depth).transfers();
  }

  private String describeSubstitutes() {
    StringBuilder text = new StringBuilder();
    for (int depth = 0; depth < upper.size(); depth++) {
      if (upper.get(depth).smoother() instanceof Smoother.Substitute substitute) {
        text.append(
            (symmetric ? " (not definite" : " (not stable")
                + " on level "
                + depth
                + ", so "
                + substitute.how()
                + " there)");
      }
    }
    return text.toString();
  }

  private Action cycleFrom(int depth, Workspace work) {
    CycleTimer timer = timer(depth, work);
    if (depth == upper.size()) {
      return timer.timed(Phase.COARSEST, coarsest.solver().apply(work));
    }
    LevelMatrix coarse = operator(depth + 1);
    if (coarse.backend().equals(operator(depth).backend())) {
      return timer.cycle(upper.get(depth), coarseSolve(depth, work));
    }
    Workspace small = work.forSmallLevels();
    Action onCpu = new InPrecision(small, coarse.space(), precision(), coarseSolve(depth, small));
    return timer.cycle(
        upper.get(depth),
        new OnOtherBackend(
            coarse.size().layout(),
            work,
            transfers(depth).coarseSpace(),
            small,
            coarse.space(),
            onCpu));
  }

  /** The approximate solver of level {@code depth + 1}: one cycle, or two. */
  private Action coarseSolve(int depth, Workspace work) {
    Action cycle = cycleFrom(depth + 1, work);
    if (!transfers(depth).twice()) {
      return cycle;
    }
    Action twice = new TwoVisits(operator(depth + 1), settings.shape(), symmetric, work, cycle);
    return timer(depth + 1, work).timed(Phase.SECOND_VISIT, twice);
  }

  private CycleTimer timer(int depth, Workspace work) {
    return new CycleTimer(Profile.of(operator(0).size().layout().comm()), work, depth);
  }
}
