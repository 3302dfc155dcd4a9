package rapnet.gnn;

import java.util.function.IntConsumer;

/** Some of a level's entries as edges, with the ratios that the general network reads of them. */
public final class EdgeBatch {
  public static final int FEATURES = 6;

  // A share this small is noise.
  private static final double NEGLIGIBLE = 1e-6;

  private final int[] entry;
  private final int[] target;
  private final int[] source;
  private final float[] features;

  public EdgeBatch(int capacity) {
    entry = new int[capacity];
    target = new int[capacity];
    source = new int[capacity];
    features = new float[capacity * FEATURES];
  }

  public int[] entry() {
    return entry;
  }

  /** Each edge's row, counted from the first that was asked for. */
  public int[] target() {
    return target;
  }

  public int[] source() {
    return source;
  }

  public float[] features() {
    return features;
  }

  /** Loads the off-diagonal entries of those rows, and tells {@code body} the size of each load. */
  public void forNeighbours(LevelGraph graph, int from, int to, IntConsumer body) {
    load(graph, from, to, false, body);
  }

  /** Likewise the entries that join two aggregates. An entry and its equal mirror look alike. */
  public void forCrossings(LevelGraph graph, int from, int to, IntConsumer body) {
    load(graph, from, to, true, body);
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

  /** One if the two differ and neither is negative. */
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
      double mirror = graph.mirror()[entry[edge]];
      int at = edge * FEATURES;
      features[at] = 4 * (float) (value * graph.overNorm()[row]);
      features[at + 1] = 4 * (float) (mirror * graph.overNorm()[column]);
      features[at + 2] = (float) (value * graph.overPeak()[row]);
      features[at + 3] = (float) (mirror * graph.overPeak()[column]);
      features[at + 4] = 1 - 2 * crosses(graph.aggregate()[row], graph.aggregate()[column]);
      features[at + 5] = skew(value, mirror, graph.overNorm()[row]);
    }
  }

  private void describeCrossings(LevelGraph graph, int from, int count) {
    double[] values = graph.matrix().local().value();
    for (int edge = 0; edge < count; edge++) {
      int row = from + target[edge];
      int column = source[edge];
      double value = values[entry[edge]];
      double mirror = graph.mirror()[entry[edge]];
      float ofNorm = (float) (value * graph.overNorm()[row]);
      float mirrorOfNorm = (float) (mirror * graph.overNorm()[column]);
      float ofPeak = (float) (value * graph.overPeak()[row]);
      float mirrorOfPeak = (float) (mirror * graph.overPeak()[column]);
      float skew = skew(value, mirror, graph.overNorm()[row]);
      int at = edge * FEATURES;
      features[at] = 2 * (ofNorm + mirrorOfNorm);
      features[at + 1] = 4 * Math.abs(ofNorm - mirrorOfNorm);
      features[at + 2] = ofPeak + mirrorOfPeak + 1;
      features[at + 3] = Math.abs(ofPeak - mirrorOfPeak);
      features[at + 4] = skew;
      features[at + 5] = Math.abs(skew);
    }
  }

  private static float skew(double value, double mirror, double scale) {
    if (value == mirror) {
      return 0;
    }
    double size = Math.abs(scale * value) + Math.abs(scale * mirror) + NEGLIGIBLE;
    double skew = scale * (value - mirror) / size;
    // A difference by rounding alone is no direction.
    return Math.abs(skew) < NEGLIGIBLE ? 0 : (float) skew;
  }
}
