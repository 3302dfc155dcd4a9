package rapnet.app.info;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import rapnet.analysis.Level;
import rapnet.analysis.MatrixAnalysis;
import rapnet.analysis.PenaltyRows;

/**
 * A square matrix's diagonal, and how it compares with the rest of each row.
 *
 * @param zero the rows whose diagonal is zero or missing
 * @param blocking those of them that have other entries, which a solve refuses
 * @param dominant the rows whose diagonal outweighs the other entries' summed magnitudes
 * @param balanced the rows where it equals that sum, to rounding
 * @param alone the rows with nothing but a diagonal
 * @param penalty the rows that a solve takes for penalties
 */
public record Diagonal(
    long positive,
    long negative,
    long zero,
    RowSet blocking,
    Magnitudes magnitudes,
    long dominant,
    long balanced,
    long alone,
    RowSet penalty) {
  private static final double ROUNDING = 1e-12;

  /** Collective. */
  static Diagonal of(MatrixAnalysis analysis, long[] names) {
    Level level = analysis.level();
    Optional<PenaltyRows> penalties = analysis.penalties();
    double[] diagonal = level.summary().diagonal();
    double[] coupling = level.summary().coupling();
    Function<IntPredicate, RowSet> rows = holds -> RowSet.of(level.comm(), names, holds);
    IntToDoubleFunction excess = row -> Math.abs(diagonal[row]) / coupling[row] - 1;
    Magnitudes range = Magnitudes.of(level.comm(), diagonal);
    return new Diagonal(
        rows.apply(row -> diagonal[row] > 0).count(),
        rows.apply(row -> diagonal[row] < 0).count(),
        rows.apply(row -> diagonal[row] == 0).count(),
        rows.apply(row -> diagonal[row] == 0 && coupling[row] != 0),
        range,
        rows.apply(row -> excess.applyAsDouble(row) > ROUNDING).count(),
        rows.apply(row -> Math.abs(excess.applyAsDouble(row)) <= ROUNDING).count(),
        rows.apply(row -> diagonal[row] != 0 && coupling[row] == 0).count(),
        rows.apply(row -> penalties.isPresent() && penalties.get().contains(row)));
  }

  /** Of the entries that are not zero: positive, negative, mixed or none. */
  public String sign() {
    if (positive > 0) {
      return negative > 0 ? "mixed" : "positive";
    }
    return negative > 0 ? "negative" : "none";
  }
}
