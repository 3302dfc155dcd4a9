package rapnet.krylov;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where each column of a solve stands. It sees only reduced numbers, so all ranks decide alike. A
 * column is <em>running</em> while a Krylov method works on it, and <em>finished</em> once it has a
 * stop reason, which only a recomputed residual can give.
 */
public final class Progress {
  // Summed over the ranks, a vote to interrupt outweighs any number of votes for the time limit.
  private static final double INTERRUPT_VOTE = 0x1p32;

  // A rounded pass that falls this far has only noise left to choose its next direction from.
  private static final double ROUNDED_AWAY = 1e-5;

  // A method that a limit stopped any sooner has had no fair try.
  private static final int FAIR_TRY = 100;

  private final Column[] columns;
  private final int maxIterations;
  private final Interruption interruption;
  private @Nullable StopReason outsideStop;
  private Patience patience = Patience.ENDLESS;
  private @Nullable Tentative tentative;
  private @Nullable Monitor monitor;
  private boolean passIsOver;
  private boolean tentativeFailed;

  /** The limits of a pass whose failures are not held against the method. */
  private record Tentative(double deepestDrop, int mostSteps) {}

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

  /** Whether a finished column failed by its method's fault, with iterations and time left. */
  public boolean deservesAnotherMethod(int column) {
    return reason(column).blamesMethod()
        && columns[column].givenUp == null
        && iterations(column) < maxIterations
        && outsideStop == null;
  }

  /** Whether a finished column has ceased to gain, and was not merely slow or stopped. */
  public boolean hasLevelledOff(int index) {
    Column column = columns[index];
    if (column.givenUp != null || outsideStop != null) {
      return false;
    }
    StopReason reason = reason(index);
    boolean slow = reason == StopReason.MAX_ITERATIONS || (column.tooSlow && reason.blamesMethod());
    return slow ? column.isLevel() : reason.blamesMethod();
  }

  /** Whether a finished column met the iteration limit after a fair try. */
  public boolean ranOutAfterLong(int column) {
    return reason(column) == StopReason.MAX_ITERATIONS
        && (columns[column].stepsOfMethod() >= FAIR_TRY || columns[column].isLevel());
  }

  /** Replaces a finished column's reason by one that stays, and that no method can mend. */
  public void giveUp(int column, StopReason why) {
    columns[column].reason = why;
    columns[column].givenUp = why;
  }

  public int maxIterations() {
    return maxIterations;
  }

  /** A column that exhausts this patience ends as stagnated. */
  public void limitTo(Patience limit) {
    patience = limit;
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

  /** The pass ends once a column has dropped that far, or has taken that many steps. */
  void makePassTentative(double deepestDrop, int mostSteps) {
    tentative = new Tentative(deepestDrop, mostSteps);
  }

  boolean passGoesOn() {
    return !passIsOver && anyRunning();
  }

  /** Asked once after a pass has been judged. */
  boolean tentativePassFailed() {
    boolean failed = tentativeFailed;
    tentative = null;
    tentativeFailed = false;
    for (int i = 0; failed && i < columns.length; i++) {
      columns[i].underWay = false;
    }
    return failed;
  }

  /** Whether the column has run without a break since its last step. */
  boolean isUnderWay(int column) {
    return columns[column].underWay;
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

  /** This rank's say on stopping, to ride along with a reduction. */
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
    column.underWay = column.running;
    if (monitor != null) {
      monitor.onIteration(index, column.iterations, estimate);
    }
    if (!column.running) {
      return;
    }
    if (tentative != null) {
      passIsOver |=
          estimate <= tentative.deepestDrop() * column.latest
              || column.stepsInPass() >= tentative.mostSteps();
      column.underWay = estimate > ROUNDED_AWAY * column.latest;
    }
    if (patience.isExhaustedBy(column, maxIterations)) {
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

  /** Rests a column until the next pass. */
  void pause(int column) {
    columns[column].running = false;
    columns[column].underWay = false;
  }

  /** Pauses a column on which the method cannot go on. */
  void breakDown(int index, StopReason why) {
    pause(index);
    // Curvature along rounding errors says nothing about the matrix.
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
      column.forgive();
      verdict = null;
    }
    column.reason = verdict;
    column.running = verdict == null;
    column.underWay &= column.running;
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
    return column.iterations >= maxIterations ? StopReason.MAX_ITERATIONS : column.standstill();
  }
}
