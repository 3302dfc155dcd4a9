package rapnet.solve;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.IntFunction;
import rapnet.precond.amg.Sample;

/** The kinds of matrix that every method is tried on. */
enum HardCase {
  ONE_ROW(true, _ -> Sample.empty(1).add(0, 0, -7)),
  NO_ENTRIES(true, _ -> Sample.empty(3)),
  FEWER_ROWS_THAN_RANKS(true, _ -> Sample.paths(2, 2)),
  STAR(true, HardMatrices::star),
  COMPLETE(true, HardMatrices::complete),
  PATH(true, side -> Sample.paths(side * side, side * side)),
  DIAGONAL(true, side -> HardMatrices.decoupled(side, Integer.MAX_VALUE)),
  MOSTLY_DECOUPLED(true, side -> HardMatrices.decoupled(side, 20)),
  LONE_ZEROS(true, side -> HardMatrices.withLoneZeros(Sample.grid(side, 1))),
  HELD_JUMPS(true, side -> Sample.held(side, 1e8)),
  FLOATING_JUMPS(true, side -> Sample.grid(side, 1e8)),
  IDENTITY_ROWS(true, side -> HardMatrices.identityRows(Sample.grid(side, 1), side, false)),
  IDENTITY_ROWS_WITH_COLUMNS(
      false, side -> HardMatrices.identityRows(Sample.grid(side, 1), side, true)),
  NEGATIVE_WITH_IDENTITY_ROWS(
      false, side -> HardMatrices.identityRows(Sample.grid(side, 1).times(-1), side, false)),
  NEUMANN(true, side -> Sample.grid(side, 1)),
  MANY_PARTS(true, side -> Sample.paths(side * side + 2, 5)),
  NORMALISED(true, side -> HardMatrices.normalised(Sample.paths(side * side + 2, side))),
  DIRECTED(false, HardMatrices::directed),
  DRAINED(false, HardMatrices::drained),
  DRIFTING(false, HardMatrices::drifting),
  CONSERVING(false, side -> HardMatrices.transposed(HardMatrices.drifting(side)));

  /** Those on which even a weak method must converge. */
  static final Set<HardCase> DEGENERATE =
      Set.of(ONE_ROW, NO_ENTRIES, FEWER_ROWS_THAN_RANKS, STAR, DIAGONAL);

  /** Those that are singular, each in another way. */
  static final Set<HardCase> SINGULAR =
      Collections.unmodifiableSet(EnumSet.range(NEUMANN, CONSERVING));

  /** Whether it is symmetric, and has eigenvalues of one sign only. */
  final boolean semidefinite;

  @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
  private final IntFunction<Sample> builder;

  HardCase(boolean semidefinite, IntFunction<Sample> builder) {
    this.semidefinite = semidefinite;
    this.builder = builder;
  }

  /** On about {@code side} squared rows. */
  Sample matrix(int side) {
    return builder.apply(side);
  }
}
