package rapnet.gnn;

import java.util.Arrays;
import java.util.function.IntConsumer;
import rapnet.sparse.LocalSize;

/**
 * A buffer for some of a level's entries as edges, with the ratios that the general network reads
 * of them. A <em>crossing</em> is an entry that joins two aggregates.
 *
 * @param entry each edge's place among the matrix's local entries
 * @param target each edge's row, counted from the first row that was asked for
 * @param source each edge's local column
 * @param features {@link #FEATURES} numbers for each edge
 */
public record EdgeBatch(int[] entry, int[] target, int[] source, float[] features) {
  public static final int FEATURES = 6;

  // A share of a row's norm that is this small counts as rounding error.
  private static final double NEGLIGIBLE = 1e-6;

  public EdgeBatch(int capacity) {
    this(
        new int[capacity],
        new int[capacity],
        new int[capacity],
        new float[LocalSize.of((long) capacity * FEATURES, "features")]);
  }

  /** All off-diagonal entries of a level, in arrays of just their length. */
  public static EdgeBatch allNeighbours(LevelGraph graph) {
    return all(graph, false);
  }

  /** All crossings of a level, in arrays of just their length. */
  public static EdgeBatch allCrossings(LevelGraph graph) {
    return all(graph, true);
  }

  /**
   * Fills the buffer with the off-diagonal entries of those rows, as often as needed, and each time
   * calls {@code body} with the number of edges in it.
   */
  public void forNeighbours(LevelGraph graph, int from, int to, IntConsumer body) {
    load(graph, from, to, false, body);
  }

  /**
   * Does the same for the crossings. If entries (i, j) and (j, i) are equal, so are their features,
   * which keeps a symmetric matrix's coarse operators symmetric.
   */
  public void forCrossings(LevelGraph graph, int from, int to, IntConsumer body) {
    load(graph, from, to, true, body);
  }

  private static EdgeBatch all(LevelGraph graph, boolean crossings) {
    // A buffer that never fills up is handed over just once.
    EdgeBatch batch = new EdgeBatch(graph.matrix().local().entries() + 1);
    int[] size = new int[1];
    batch.load(graph, 0, graph.rows(), crossings, count -> size[0] = count);
    return new EdgeBatch(
        Arrays.copyOf(batch.entry, size[0]),
        Arrays.copyOf(batch.target, size[0]),
        Arrays.copyOf(batch.source, size[0]),
        Arrays.copyOf(batch.features, size[0] * FEATURES));
  }

  private void load(LevelGraph graph, int from, int to, boolean crossings, IntConsumer body) {
    int[] rowStart = graph.matrix().local().rowStart();
    int[] column = graph.matrix().local().column();
    long[] aggregate = graph.aggregate();
    int count = 0;
    for (int row = from; row < to; row++) {
      long own = aggregate[row];
      for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
        // Every entry is written, and an unwanted one overwritten: a branch would be mispredicted.
        entry[count] = at;
        target[count] = row - from;
        source[count] = column[at];
        count += crossings ? crosses(own, aggregate[column[at]]) : -(row ^ column[at]) >>> 31;
        if (count == entry.length) {
          finish(graph, from, count, crossings, body);
          count = 0;
        }
      }
    }
    finish(graph, from, count, crossings, body);
  }

  /** Returns one if the two aggregates differ and neither is negative, and otherwise zero. */
  private static int crosses(long own, long other) {
    return (int) ((-(own ^ other) & ~(own | other)) >>> 63);
  }

  private void finish(LevelGraph graph, int from, int count, boolean crossings, IntConsumer body) {
    if (crossings) {
      describeCrossings(graph, from, count);
    } else {
      describeNeighbours(graph, from, count);
    }
    body.accept(count);
  }

  private void describeNeighbours(LevelGraph graph, int from, int count) {
    double[] values = graph.matrix().local().value();
    for (int edge = 0; edge < count; edge++) {
      int row = from + target[edge];
      int column = source[edge];
      double value = values[entry[edge]];
      double transposed = graph.transposed()[entry[edge]];
      int at = edge * FEATURES;
      features[at] = 4 * (float) (value * graph.inverseNorm()[row]);
      features[at + 1] = 4 * (float) (transposed * graph.inverseNorm()[column]);
      features[at + 2] = (float) (value * graph.inversePeak()[row]);
      features[at + 3] = (float) (transposed * graph.inversePeak()[column]);
      features[at + 4] = 1 - 2 * crosses(graph.aggregate()[row], graph.aggregate()[column]);
      features[at + 5] = skew(value, transposed, graph.inverseNorm()[row]);
    }
  }

  private void describeCrossings(LevelGraph graph, int from, int count) {
    double[] values = graph.matrix().local().value();
    for (int edge = 0; edge < count; edge++) {
      int row = from + target[edge];
      int column = source[edge];
      double value = values[entry[edge]];
      double transposed = graph.transposed()[entry[edge]];
      float ofNorm = (float) (value * graph.inverseNorm()[row]);
      float transposedOfNorm = (float) (transposed * graph.inverseNorm()[column]);
      float ofPeak = (float) (value * graph.inversePeak()[row]);
      float transposedOfPeak = (float) (transposed * graph.inversePeak()[column]);
      float skew = skew(value, transposed, graph.inverseNorm()[row]);
      int at = edge * FEATURES;
      features[at] = 2 * (ofNorm + transposedOfNorm);
      features[at + 1] = 4 * Math.abs(ofNorm - transposedOfNorm);
      features[at + 2] = ofPeak + transposedOfPeak + 1;
      features[at + 3] = Math.abs(ofPeak - transposedOfPeak);
      features[at + 4] = skew;
      features[at + 5] = Math.abs(skew);
    }
  }

  private static float skew(double value, double transposed, double scale) {
    if (value == transposed) {
      return 0;
    }
    double size = Math.abs(scale * value) + Math.abs(scale * transposed) + NEGLIGIBLE;
    double skew = scale * (value - transposed) / size;
    // A difference that is only rounding error must not look like convection.
    return Math.abs(skew) < NEGLIGIBLE ? 0 : (float) skew;
  }
}
