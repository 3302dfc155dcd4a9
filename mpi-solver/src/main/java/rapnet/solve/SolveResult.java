package rapnet.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import rapnet.krylov.StopReason;

/**
 * The solutions, and how they came about.
 *
 * @param solutions by column and owned row; where a column failed, its best iterate
 * @param setup the last one that ran
 * @param fallbacks a sentence for each change of method
 */
public record SolveResult(
    double[][] solutions, List<ColumnOutcome> columns, Setup setup, List<String> fallbacks) {
  /** Several blocks as one result, with the fallbacks of the block that went furthest. */
  static SolveResult joined(Setup first, List<SolveResult> blocks) {
    List<double[]> solutions = new ArrayList<>();
    List<ColumnOutcome> columns = new ArrayList<>();
    Setup last = first;
    List<String> fallbacks = List.of();
    for (SolveResult block : blocks) {
      Collections.addAll(solutions, block.solutions);
      columns.addAll(block.columns);
      if (block.fallbacks.size() > fallbacks.size()) {
        last = block.setup;
        fallbacks = block.fallbacks;
      }
    }
    return new SolveResult(
        solutions.toArray(new double[0][]), List.copyOf(columns), last, fallbacks);
  }

  public boolean converged() {
    return reason() == StopReason.CONVERGED;
  }

  /** That of the first column that did not converge. A solved projection is named last. */
  public StopReason reason() {
    return columns.stream()
        .filter(column -> column.reason() != StopReason.CONVERGED)
        .min(
            Comparator.comparing(
                column ->
                    column.projected().isPresent() && column.reason() == StopReason.INCONSISTENT))
        .map(ColumnOutcome::reason)
        .orElse(StopReason.CONVERGED);
  }

  /** The largest over the columns. */
  public int iterations() {
    return columns.stream().mapToInt(ColumnOutcome::iterations).max().orElse(0);
  }

  /** The largest over the columns. */
  public double relativeResidual() {
    return columns.stream().mapToDouble(ColumnOutcome::relativeResidual).max().orElse(0);
  }

  /** The largest over the columns. */
  public double inconsistency() {
    return columns.stream().mapToDouble(ColumnOutcome::inconsistency).max().orElse(0);
  }

  /** The largest over the columns that have such a figure. */
  public OptionalDouble largest(Function<ColumnOutcome, OptionalDouble> figure) {
    return columns.stream().flatMapToDouble(column -> figure.apply(column).stream()).max();
  }
}
