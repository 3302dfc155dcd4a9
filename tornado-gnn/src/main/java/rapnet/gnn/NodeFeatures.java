package rapnet.gnn;

import java.util.Arrays;
import rapnet.sparse.CsrMatrix;

/**
 * What the general network reads of a row. All are bounded ratios that vary continuously with the
 * entries, so neither the matrix's scale nor the order of a sum has a say.
 */
public final class NodeFeatures {
  public static final int COUNT = 16;

  // Keeps a share of nothing at zero.
  private static final double TINY = 1e-12;

  private NodeFeatures() {}

  /** Writes the rows from {@code from} up to {@code to} at the start of {@code out}. */
  public static void write(LevelGraph graph, int from, int to, float[] out) {
    for (int row = from; row < to; row++) {
      ofEntries(graph, row, out, (row - from) * COUNT);
      ofPlace(graph, row, out, (row - from) * COUNT);
    }
  }

  private static void ofEntries(LevelGraph graph, int row, float[] out, int at) {
    CsrMatrix local = graph.matrix().local();
    double scale = graph.overNorm()[row];
    long own = graph.aggregate()[row];
    double coupling = 0;
    double sum = 0;
    double squares = 0;
    double within = 0;
    double dropped = 0;
    double influence = 0;
    double drift = 0;
    double skew = 0;
    for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
      int column = local.column()[entry];
      if (column != row) {
        double value = scale * local.value()[entry];
        double mirror = graph.mirror()[entry];
        long other = graph.aggregate()[column];
        coupling += Math.abs(value);
        sum += value;
        squares += value * value;
        // Arithmetic in place of a branch, which would go either way as often.
        within += value * (int) ((((other ^ own) - 1) & ~(other ^ own)) >>> 63);
        dropped += other < 0 ? Math.abs(value) : 0;
        influence += Math.abs(mirror * graph.overNorm()[column]);
        drift += value - scale * mirror;
        skew += Math.abs(value - scale * mirror);
      }
    }
    double overCoupling = 1 / (coupling + TINY);
    double overSkew = 2 / (coupling + skew + TINY);
    // Shifted and scaled to about [-1, 1]. First the diagonal's dominance, the row sum, the share
    // of
    // entries with the diagonal's sign, the share of the largest, and the neighbours that matter.
    out[at] = (float) (2 - 4 * coupling);
    out[at + 1] = (float) (2 * (1 - coupling + sum));
    out[at + 2] = (float) (2 * (coupling + sum) * overCoupling);
    out[at + 3] = scale == 0 ? 0 : (float) (2 * scale * overCoupling / graph.overPeak()[row]);
    out[at + 4] = 0.5f * logarithm(coupling * coupling / (squares + TINY * TINY), 1, 256) - 1;
    // The shares within the aggregate and outside all aggregates, and the weight in other rows.
    out[at + 5] = (float) (-2 * within * overCoupling - 1);
    out[at + 6] = (float) (2 * dropped * overCoupling);
    out[at + 7] = 0.5f * logarithm(2 * influence, 0.125, 16);
    // How the row differs from its column, with and without signs.
    out[at + 8] = (float) (drift * overSkew);
    out[at + 9] = (float) (skew * overSkew);
  }

  private static void ofPlace(LevelGraph graph, int row, float[] out, int at) {
    LevelGraph.Groups groups = graph.groups();
    int group = groups.ofRow()[row];
    if (group >= 0 && groups.fineDiagonal()[group] > 0) {
      double size = groups.size()[group];
      double diagonals = groups.fineDiagonal()[group];
      // The aggregate's size, the diagonal that it keeps, and this row beside its others.
      out[at + 10] = 0.5f * logarithm(size, 1, 256) - 1.5f;
      out[at + 11] = 0.5f * logarithm(2 * groups.coarseDiagonal()[group] / diagonals, 1.0 / 64, 4);
      out[at + 12] =
          -0.5f * logarithm(2 * Math.abs(graph.overNorm()[row]) * diagonals / size, 1.0 / 16, 16);
      out[at + 13] = 0;
    } else {
      Arrays.fill(out, at + 10, at + 13, 0);
      out[at + 13] = 1;
    }
    out[at + 14] = graph.above() == 0 ? 1 : 0;
    out[at + 15] = 2f / (1 + graph.below());
  }

  /**
   * Of the clamped number, to base two, and linear between powers of two, as a float's bits are.
   */
  private static float logarithm(double ratio, double least, double most) {
    float clamped = (float) (ratio > least ? (ratio < most ? ratio : most) : least);
    return (Float.floatToRawIntBits(clamped) - Float.floatToRawIntBits(1)) * 0x1p-23f;
  }
}
