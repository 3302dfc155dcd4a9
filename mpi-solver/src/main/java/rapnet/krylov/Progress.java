package rapnet.krylov;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stopping test and state of each column (right-hand side) of a solve. It sees only globally
 * reduced numbers, so all ranks decide alike. A column is <em>running</em> while a Krylov method
 * works on it, and <em>finished</em> once a recomputed residual has given it a stop reason.
 */
public final class Progress {
  // Summed over the ranks, a vote to interrupt outweighs any number of votes for the time limit.
  private static final double INTERRUPT_VOTE = 0x1p32;

  // Once a single-precision pass has reduced the residual this far, its direction is only noise.
  private static final double ROUNDED_AWAY = 1e-5;

  // A first step that raises the residual this much shows a solution so smooth that the matrix's
  // rounded row sums would misplace it.
  private static final double LARGEST_FIRST_RISE = 10;

  // Fewer iterations than this are too few to judge a method that hit the iteration limit.
  private static final int FEWEST_STEPS_TO_JUDGE = 100;

  private final Column[] columns;
  private final int maxIterations;
  private final Interruption interruption;
  private @Nullable StopReason outsideStop;
  private IterationBudget budget = IterationBudget.UNLIMITED;
  private @Nullable Tentative tentative;
  private @Nullable Monitor monitor;
  private boolean passIsOver;
  private boolean tentativeFailed;
  private boolean tooSmooth;

  /** The limits of a single-precision pass. If it fails, the method goes on in double. */
  private record Tentative(double reduction, int mostSteps) {}

  /** How a pass ended. Only one that failed has spoilt its iterate. */
  enum Outcome {
    SOUND,
    NEEDS_DOUBLE,
    FAILED
  }

  /** {@code targets} are residual norms, one for each column. */
  public Progress(double[] targets, int maxIterations, Interruption interruption) {
    this.maxIterations = maxIterations;
    this.interruption = interruption;
    columns = Arrays.stream(targets).mapToObj(Column::new).toArray(Column[]::new);
  }

  public int columns() {
    return columns.length;
  }

  public int iterations(int column) {
    return columns[column].iterations;
  }

  /** The smallest recomputed residual norm, which belongs to the solution that is kept. */
  public double residual(int column) {
    return columns[column].best;
  }

  public StopReason reason(int column) {
    return Objects.requireNonNull(columns[column].reason, "the column has not finished");
  }

  /** The residual norm before the first iteration and after each, as the method estimated it. */
  public double[] history(int column) {
    return columns[column].history();
  }

  /** Lets a finished column go on from its kept solution, perhaps towards another target. */
  public void reopen(int column, double target) {
    columns[column].reopen(target);
  }

  /** Ends a column at its next recomputed residual, for that reason unless it has converged. */
  public void refuse(int column, StopReason why) {
    columns[column].breakdown = why;
  }

  public double target(int column) {
    return columns[column].target;
  }

  /** Whether another method may cure a column's failure, and iterations and time are left. */
  public boolean deservesAnotherMethod(int column) {
    return reason(column).blamesMethod()
        && columns[column].givenUp == null
        && iterations(column) < maxIterations
        && outsideStop == null;
  }

  /** Whether a finished column has stagnated or broken down, and was not merely slow or stopped. */
  public boolean hasLevelledOff(int index) {
    Column column = columns[index];
    if (column.givenUp != null || outsideStop != null) {
      return false;
    }
    StopReason reason = reason(index);
    boolean slow = reason == StopReason.MAX_ITERATIONS || (column.tooSlow && reason.blamesMethod());
    return slow ? column.isOnPlateau() : reason.blamesMethod();
  }

  /** Whether a finished column hit the iteration limit after many steps, or on a plateau. */
  public boolean ranOutAfterLong(int column) {
    return reason(column) == StopReason.MAX_ITERATIONS
        && (columns[column].stepsOfMethod() >= FEWEST_STEPS_TO_JUDGE
            || columns[column].isOnPlateau());
  }

  /** Gives a finished column a final stop reason, after which no other method is tried. */
  public void giveUp(int column, StopReason why) {
    columns[column].reason = why;
    columns[column].givenUp = why;
  }

  public int maxIterations() {
    return maxIterations;
  }

  /** A column that exhausts this budget ends as stagnated. */
  public void limitTo(IterationBudget limit) {
    budget = limit;
  }

  public void reportTo(Monitor listener) {
    monitor = listener;
  }

  public boolean wasTooSlow(int column) {
    return columns[column].tooSlow;
  }

  void beginPass() {
    passIsOver = false;
  }

  /**
   * The pass ends once a column's residual falls by that factor from its peak, or after that many
   * steps.
   */
  void makePassTentative(double reduction, int mostSteps) {
    tentative = new Tentative(reduction, mostSteps);
  }

  boolean passGoesOn() {
    return !passIsOver && anyRunning();
  }

  /** What the last pass showed of single precision. The call clears that state. */
  Outcome endPass() {
    Outcome outcome =
        tentativeFailed ? Outcome.FAILED : tooSmooth ? Outcome.NEEDS_DOUBLE : Outcome.SOUND;
    tentative = null;
    tentativeFailed = false;
    tooSmooth = false;
    for (int i = 0; outcome != Outcome.SOUND && i < columns.length; i++) {
      columns[i].keepsDirection = false;
    }
    return outcome;
  }

  /** Whether the column's last search direction is still valid, so that CG need not restart. */
  boolean keepsDirection(int column) {
    return columns[column].keepsDirection;
  }

  int stepsSinceLow(int column) {
    return columns[column].stepsSinceLow();
  }

  boolean isRunning(int column) {
    return columns[column].running;
  }

  boolean anyRunning() {
    for (Column column : columns) {
      if (column.running) {
        return true;
      }
    }
    return false;
  }

  /** The norm from which a pass starts. */
  double startingResidual(int column) {
    return columns[column].latest;
  }

  /** This rank's request to stop, as a number that is summed in the next reduction. */
  double vote() {
    return interruption
        .requested()
        .map(why -> why == StopReason.INTERRUPTED ? INTERRUPT_VOTE : 1)
        .orElse(0.0);
  }

  void countVotes(double votes) {
    if (votes > 0) {
      outsideStop = votes >= INTERRUPT_VOTE ? StopReason.INTERRUPTED : StopReason.TIME_LIMIT;
    }
  }

  /** Counts an iteration of a running column, and pauses it if its estimate says so. */
  void step(int index, double estimate) {
    Column column = columns[index];
    column.running =
        column.step(estimate) && column.iterations < maxIterations && outsideStop == null;
    column.keepsDirection = column.running;
    if (monitor != null) {
      monitor.onIteration(index, column.iterations, estimate);
    }
    if (!column.running) {
      return;
    }
    if (tentative != null) {
      tooSmooth |= column.stepsOfMethod() == 1 && estimate > LARGEST_FIRST_RISE * column.latest;
      passIsOver |=
          tooSmooth
              || estimate <= tentative.reduction() * column.peak
              || column.stepsInPass() >= tentative.mostSteps();
      column.keepsDirection = estimate > ROUNDED_AWAY * column.latest;
    }
    if (budget.isExhaustedBy(column, maxIterations)) {
      column.tooSlow = true;
      breakDown(index, StopReason.STAGNATED);
    }
  }

  /** Whether CG can step along a direction of that curvature. If not, the column breaks down. */
  boolean accepts(int column, double curvature) {
    if (curvature > 0) {
      return true;
    }
    step(column, startingResidual(column));
    breakDown(column, Double.isNaN(curvature) ? StopReason.DIVERGED : StopReason.INDEFINITE);
    return false;
  }

  void pause(int column) {
    columns[column].running = false;
    columns[column].keepsDirection = false;
  }

  /** Pauses a column on which the method cannot go on. */
  void breakDown(int index, StopReason why) {
    pause(index);
    // With the residual at rounding level, negative curvature does not show an indefinite matrix.
    boolean noise = why == StopReason.INDEFINITE && columns[index].isAtRounding();
    columns[index].breakdown = noise ? StopReason.STAGNATED : why;
  }

  /** Judges a recomputed residual, and returns whether its solution is the best so far. */
  boolean judge(int index, double residual) {
    Column column = columns[index];
    if (column.reason != null) {
      return false;
    }
    boolean drifted = column.hasDrifted(residual);
    boolean improved = column.note(residual);
    StopReason verdict = verdict(column, residual);
    if (tentative != null
        && !column.tooSlow
        && (verdict == null ? drifted : verdict.blamesMethod())) {
      tentativeFailed = true;
      column.clearFailures();
      verdict = null;
    }
    column.reason = verdict;
    column.running = verdict == null;
    column.keepsDirection &= column.running;
    return improved;
  }

  private @Nullable StopReason verdict(Column column, double residual) {
    if (column.givenUp != null) {
      return column.givenUp;
    }
    if (residual <= column.target) {
      return StopReason.CONVERGED;
    }
    if (column.hasDiverged(residual)) {
      return StopReason.DIVERGED;
    }
    if (column.breakdown != null) {
      return column.breakdown;
    }
    if (outsideStop != null) {
      return outsideStop;
    }
    return column.iterations >= maxIterations ? StopReason.MAX_ITERATIONS : column.stagnation();
  }
}
