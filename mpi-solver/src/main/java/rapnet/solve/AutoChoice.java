package rapnet.solve;

import java.util.Objects;
import java.util.Optional;
import rapnet.amg.Level;
import rapnet.backend.Backend;
import rapnet.direct.Factorisation;
import rapnet.krylov.Krylov;
import rapnet.krylov.Patience;
import rapnet.threads.Workers;

/**
 * What {@code auto} tries before it builds a hierarchy.
 *
 * @param trial empty if a hierarchy is the best start
 * @param indefinite whether a factorisation has failed on the matrix
 */
record AutoChoice(Optional<Trial> trial, boolean indefinite) {
  static final AutoChoice NONE = new AutoChoice(Optional.empty(), false);

  // A sound factor needs one or two.
  private static final Patience WITH_A_FACTOR = Patience.fixed(20);

  /** A set-up, and how long it may be tried. */
  record Trial(Setup setup, Patience patience) {}

  /** Whether the user left the method open, and said how many right-hand sides there are. */
  static boolean isAllowed(SolverOptions options) {
    return options.isAuto()
        && !options.isVectorProblem()
        && options.fallback
        && options.rightSides != null
        && options.krylov != Krylov.NONE
        && options.cycleOption().isEmpty();
  }

  /** Collective. */
  static AutoChoice of(
      Workers workers, PreparedMatrix matrix, boolean smallWorld, SolverOptions options) {
    Level level = matrix.level();
    int rightSides = Objects.requireNonNull(options.rightSides);
    boolean dominant = JacobiTrial.isDominant(level);
    Optional<Factorisation.Draft> draft =
        !dominant && Factorisation.isCandidate(level) && DirectChoice.isHardToCoarsen(level)
            ? Factorisation.draft(level, DirectChoice.budget(level, rightSides))
            : Optional.empty();
    if (draft.isPresent()) {
      Plan plan = Planner.direct(options, "it is small, and aggregation does not suit it");
      Optional<Setup> factored = Setup.factored(workers, matrix, plan, draft.get());
      if (factored.isPresent()) {
        return new AutoChoice(Optional.of(new Trial(factored.get(), WITH_A_FACTOR)), false);
      }
    }
    return new AutoChoice(
        JacobiTrial.patience(level, smallWorld, dominant, rightSides)
            .map(
                patience ->
                    new Trial(Setup.build(workers, matrix, diagonal(level, options)), patience)),
        draft.isPresent());
  }

  private static Plan diagonal(Level level, SolverOptions options) {
    boolean rounds =
        RoundingChoice.suits(
            Planner.krylov(options, level.symmetric()),
            options.restart,
            level.size(),
            level.matrix().countEntries(),
            options.hasBlocks() ? Backend.BLOCK_COLUMNS : 1);
    return Planner.diagonal(options, level.symmetric(), rounds, "a hierarchy is unlikely to pay");
  }
}
