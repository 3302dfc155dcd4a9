package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The symmetrised strength-of-connection graph of a level (Treister and Yavneh, 2015).
 *
 * @param pattern the graph's edges; its values are not used
 * @param strength for each entry, in how many of its two directions it is strong
 * @param degree for each owned row, the size of its neighbourhood with itself, or zero if the row
 *     is decoupled
 */
record StrengthGraph(DistributedMatrix pattern, byte[] strength, int[] degree) {
  // Many entries lie exactly on the threshold, and rounding must not decide for them.
  static final double MARGIN = 1e-6;

  /** Collective. */
  static StrengthGraph of(Workers workers, Level level, double threshold) {
    DistributedMatrix matrix = level.matrix();
    double[] cutoff = matrix.halo().extend(cutoffs(workers, level.summary(), threshold));
    DistributedMatrix pattern =
        level.symmetric() ? matrix : bothDirections(workers, matrix, cutoff);
    return marked(workers, pattern, cutoff, level.symmetric(), 0);
  }

  /** The edges of a symmetric matrix that reach the cutoffs of both their rows. */
  static StrengthGraph mutual(Workers workers, DistributedMatrix matrix, double[] cutoff) {
    return marked(workers, matrix, cutoff, true, 1);
  }

  private static StrengthGraph marked(
      Workers workers, DistributedMatrix pattern, double[] cutoff, boolean symmetric, int mutual) {
    CsrMatrix local = pattern.local();
    StrengthGraph graph =
        new StrengthGraph(pattern, new byte[local.entries()], new int[local.rows()]);
    workers.forEachBlock(
        local.rows(),
        1024,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            if (!Double.isNaN(cutoff[row])) {
              graph.degree[row] =
                  1 + (symmetric ? graph.markRow(row, cutoff, mutual) : graph.copyRow(row));
            }
          }
        });
    return graph;
  }

  /**
   * For each row, the value that an entry must reach to be strong, with the sign that it must have.
   * NaN marks a decoupled row, and infinity a row without strong entries.
   */
  private static double[] cutoffs(Workers workers, RowSummary summary, double threshold) {
    double[] cutoff = new double[summary.diagonal().length];
    workers.forEachBlock(
        cutoff.length,
        4096,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            double strongest = summary.strongest()[row];
            double magnitude =
                strongest > 0 ? (threshold - MARGIN) * strongest : Double.POSITIVE_INFINITY;
            double signed = summary.diagonal()[row] < 0 ? magnitude : -magnitude;
            cutoff[row] = summary.isDecoupled(row) ? Double.NaN : signed;
          }
        });
    return cutoff;
  }

  /** Returns 1 if the value is at or past the cutoff. Sign bits avoid a mispredicted branch. */
  static int reaches(double value, double cutoff) {
    return (int)
        (~(Double.doubleToRawLongBits(value - cutoff) ^ Double.doubleToRawLongBits(cutoff)) >>> 63);
  }

  /** Marks a symmetric matrix's row, where one value gives the strength in both directions. */
  private int markRow(int row, double[] cutoff, int mutual) {
    CsrMatrix local = pattern.local();
    int neighbours = 0;
    for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
      int column = local.column()[entry];
      // The diagonal has the wrong sign to be strong.
      if (!Double.isNaN(cutoff[column])) {
        double value = local.value()[entry];
        int directions = (reaches(value, cutoff[row]) + reaches(value, cutoff[column])) >> mutual;
        strength[entry] = (byte) directions;
        neighbours += (directions + 1) >> 1;
      }
    }
    return neighbours;
  }

  private int copyRow(int row) {
    CsrMatrix local = pattern.local();
    for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
      strength[entry] = (byte) local.value()[entry];
    }
    return local.rowLength(row);
  }

  /** The indicator of the strong entries, plus its transpose. */
  private static DistributedMatrix bothDirections(
      Workers workers, DistributedMatrix matrix, double[] cutoff) {
    CsrMatrix local = matrix.local();
    CsrMatrix outgoing =
        CsrBuilder.build(
            workers,
            local.rows(),
            local.columns(),
            (row, sum) -> {
              int end = Double.isNaN(cutoff[row]) ? 0 : local.rowStart()[row + 1];
              for (int entry = local.rowStart()[row]; entry < end; entry++) {
                int column = local.column()[entry];
                if (reaches(local.value()[entry], cutoff[row]) == 1
                    && !Double.isNaN(cutoff[column])) {
                  sum.add(column, 1);
                }
              }
            });
    LocalIndex index = matrix.halo().index();
    return Assembly.fromPartialRows(workers, index, index, outgoing.plusTranspose(workers));
  }
}
