package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.gnn.LevelGraph;
import rapnet.threads.Workers;

/** Turns a hierarchy from plain aggregation into the input graphs of the general network. */
public final class LevelGraphs {
  private static final int BLOCK_ROWS = 4096;

  private LevelGraphs() {}

  /** Collective. Returns a graph for each level, finest first. */
  public static List<LevelGraph> of(Workers workers, Hierarchy plain) {
    List<LevelGraph> graphs = new ArrayList<>();
    for (int depth = 0; depth < plain.levels().size(); depth++) {
      graphs.add(of(workers, plain, depth));
    }
    return List.copyOf(graphs);
  }

  private static LevelGraph of(Workers workers, Hierarchy plain, int depth) {
    Level level = plain.levels().get(depth);
    DistributedMatrix matrix = level.matrix();
    int rows = matrix.rows().owned();
    int below = plain.transfers().size() - depth;
    double[] overNorm = new double[rows];
    double[] overPeak = new double[rows];
    long[] aggregate = new long[rows];
    int[] group = new int[rows];
    DistributedMatrix prolongation =
        below == 0 ? null : plain.transfers().get(depth).prolongation();
    workers.forEachBlock(
        rows,
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            measure(level.summary(), row, overNorm, overPeak);
            group[row] = -1;
            aggregate[row] = -1;
            if (prolongation != null && prolongation.local().rowLength(row) > 0) {
              group[row] = prolongation.local().column()[prolongation.local().rowStart()[row]];
              aggregate[row] = prolongation.halo().index().global(group[row]);
            }
          }
        });
    return new LevelGraph(
        matrix,
        level.symmetric() ? matrix.local().value() : transposedValues(workers, matrix),
        matrix.halo().extend(overNorm),
        matrix.halo().extend(overPeak),
        matrix.halo().extend(aggregate),
        prolongation == null
            ? new LevelGraph.Aggregates(group, new double[0], new double[0], new double[0])
            : groups(group, prolongation.halo(), level, plain.levels().get(depth + 1)),
        depth,
        below);
  }

  private static void measure(RowSummary summary, int row, double[] overNorm, double[] overPeak) {
    double diagonal = summary.diagonal()[row];
    double norm = summary.norm(row);
    if (diagonal != 0) {
      double sign = Math.signum(diagonal);
      overNorm[row] = RowSummary.quotient(sign, norm);
      // The term in norm keeps the divisor positive, and far above its own rounding error.
      overPeak[row] =
          RowSummary.quotient(
              sign,
              Math.max(summary.strongest()[row], summary.sameSignCoupling(row)) + 1e-6 * norm);
    }
  }

  /** Collective. */
  private static LevelGraph.Aggregates groups(int[] ofRow, Halo halo, Level fine, Level coarse) {
    double[] size = new double[halo.index().size()];
    double[] diagonals = new double[size.length];
    for (int row = 0; row < ofRow.length; row++) {
      if (ofRow[row] >= 0) {
        size[ofRow[row]]++;
        diagonals[ofRow[row]] += Math.abs(fine.summary().diagonal()[row]);
      }
    }
    return new LevelGraph.Aggregates(
        ofRow,
        halo.extend(halo.sum(size)),
        halo.extend(halo.sum(diagonals)),
        halo.extend(Arrays.stream(coarse.summary().diagonal()).map(Math::abs).toArray()));
  }

  /** Collective. For each entry (i, j), the value at (j, i), or zero if none is stored. */
  private static double[] transposedValues(Workers workers, DistributedMatrix matrix) {
    DistributedMatrix transposed = matrix.transpose(workers);
    int[] column = transposed.halo().index().numbersIn(matrix.halo().index());
    double[] transposedValues = new double[matrix.local().entries()];
    ColumnPositions.forEachRow(
        workers,
        matrix.local(),
        (row, positions) -> positions.addRow(transposed.local(), row, column, transposedValues));
    return transposedValues;
  }
}
