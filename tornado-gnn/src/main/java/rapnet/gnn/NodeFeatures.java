package rapnet.gnn;

import java.util.Arrays;
import rapnet.sparse.CsrMatrix;

/**
 * The inputs that the general network reads for a row. All are bounded ratios that vary
 * continuously with the entries, so they do not depend on the matrix's scale, and hardly on
 * rounding.
 */
public final class NodeFeatures {
  public static final int COUNT = 16;

  // This keeps zero divided by zero at zero.
  private static final double TINY = 1e-12;

  private NodeFeatures() {}

  /** Writes the rows from {@code from} up to {@code to} at the start of {@code out}. */
  public static void write(LevelGraph graph, int from, int to, float[] out) {
    for (int row = from; row < to; row++) {
      ofEntries(graph, row, out, (row - from) * COUNT);
      ofHierarchy(graph, row, out, (row - from) * COUNT);
    }
  }

  private static void ofEntries(LevelGraph graph, int row, float[] out, int at) {
    CsrMatrix local = graph.matrix().local();
    double scale = graph.inverseNorm()[row];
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
        double transposed = graph.transposed()[entry];
        long other = graph.aggregate()[column];
        coupling += Math.abs(value);
        sum += value;
        squares += value * value;
        // The factor is one within the aggregate and zero outside. A branch would often be
        // mispredicted.
        within += value * (int) ((((other ^ own) - 1) & ~(other ^ own)) >>> 63);
        dropped += other < 0 ? Math.abs(value) : 0;
        influence += Math.abs(transposed * graph.inverseNorm()[column]);
        drift += value - scale * transposed;
        skew += Math.abs(value - scale * transposed);
      }
    }
    double inverseCoupling = 1 / (coupling + TINY);
    double inverseSkew = 2 / (coupling + skew + TINY);
    // All features are shifted and scaled to about [-1, 1]. The first five are the diagonal
    // dominance, the row sum, the share of entries with the sign of the diagonal, the share of the
    // largest entry, and the effective number of neighbours.
    out[at] = (float) (2 - 4 * coupling);
    out[at + 1] = (float) (2 * (1 - coupling + sum));
    out[at + 2] = (float) (2 * (coupling + sum) * inverseCoupling);
    out[at + 3] = scale == 0 ? 0 : (float) (2 * scale * inverseCoupling / graph.inversePeak()[row]);
    out[at + 4] = 0.5f * logarithm(coupling * coupling / (squares + TINY * TINY), 1, 256) - 1;
    // Next are the shares of the coupling within the row's aggregate and to rows in no aggregate,
    // and this unknown's weight in other rows.
    out[at + 5] = (float) (-2 * within * inverseCoupling - 1);
    out[at + 6] = (float) (2 * dropped * inverseCoupling);
    out[at + 7] = 0.5f * logarithm(2 * influence, 0.125, 16);
    // These two measure how the row differs from its column, with and without signs.
    out[at + 8] = (float) (drift * inverseSkew);
    out[at + 9] = (float) (skew * inverseSkew);
  }

  private static void ofHierarchy(LevelGraph graph, int row, float[] out, int at) {
    LevelGraph.Aggregates aggregates = graph.aggregates();
    int aggregate = aggregates.ofRow()[row];
    if (aggregate >= 0 && aggregates.fineDiagonal()[aggregate] > 0) {
      double size = aggregates.size()[aggregate];
      double diagonals = aggregates.fineDiagonal()[aggregate];
      // These are the aggregate's size, its coarse diagonal over the sum of its fine ones, and this
      // row's norm relative to their mean.
      out[at + 10] = 0.5f * logarithm(size, 1, 256) - 1.5f;
      out[at + 11] =
          0.5f * logarithm(2 * aggregates.coarseDiagonal()[aggregate] / diagonals, 1.0 / 64, 4);
      out[at + 12] =
          -0.5f
              * logarithm(2 * Math.abs(graph.inverseNorm()[row]) * diagonals / size, 1.0 / 16, 16);
      out[at + 13] = 0;
    } else {
      Arrays.fill(out, at + 10, at + 13, 0);
      out[at + 13] = 1;
    }
    out[at + 14] = graph.finerLevels() == 0 ? 1 : 0;
    out[at + 15] = 2f / (1 + graph.coarserLevels());
  }

  /** The base-two logarithm of the clamped ratio, interpolated linearly between powers of two. */
  private static float logarithm(double ratio, double least, double most) {
    float clamped = (float) (ratio > least ? (ratio < most ? ratio : most) : least);
    return (Float.floatToRawIntBits(clamped) - Float.floatToRawIntBits(1)) * 0x1p-23f;
  }
}
