package rapnet.gnn.infer;

import java.util.List;
import java.util.stream.DoubleStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import rapnet.gnn.EdgeSet;
import rapnet.gnn.Linear;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.kernel.Dense;

/**
 * A vector that is a piecewise linear function of an edge's value. Dense layers and relus keep that
 * form, so an edge's state has it until its nodes' states differ. Until then, a look-up in this
 * table replaces the edge's matrix products.
 */
public final class PiecewiseLinear {
  private static final VectorSpecies<Float> SPECIES = Dense.SPECIES;

  private final int width;
  // Piece p reaches up to limit[p]; the last limit is the largest value that is looked up.
  private final double lowest;
  private final double[] limit;
  private final float[] intercept;
  private final float[] slope;

  private PiecewiseLinear(
      int width, double lowest, double[] limit, float[] intercept, float[] slope) {
    this.width = width;
    this.lowest = lowest;
    this.limit = limit;
    this.intercept = intercept;
    this.slope = slope;
  }

  /** The encoded state of an edge set, over the range of its values. */
  public static PiecewiseLinear encoding(List<Linear> encoder, EdgeSet edges) {
    float lowest = edges.size() == 0 ? 0 : edges.value()[0];
    float highest = lowest;
    for (float value : edges.value()) {
      lowest = value < lowest ? value : lowest;
      highest = value > highest ? value : highest;
    }
    float[] intercept = new float[RapnetWeights.EDGE_FEATURES];
    float[] slope = new float[RapnetWeights.EDGE_FEATURES];
    intercept[edges.kind().feature()] = 1;
    slope[0] = 1;
    PiecewiseLinear table =
        new PiecewiseLinear(slope.length, lowest, new double[] {highest}, intercept, slope);
    for (Linear layer : encoder.subList(0, encoder.size() - 1)) {
      table = table.then(layer).relu();
    }
    return table.then(encoder.getLast());
  }

  public PiecewiseLinear then(Linear layer) {
    float[] mappedIntercept = new float[limit.length * layer.outputs()];
    float[] mappedSlope = new float[mappedIntercept.length];
    Dense.apply(layer, intercept, 0, mappedIntercept, 0, limit.length);
    Dense.add(layer, slope, 0, mappedSlope, 0, limit.length);
    return new PiecewiseLinear(layer.outputs(), lowest, limit, mappedIntercept, mappedSlope);
  }

  /** This function plus the constant vector that begins at {@code vectors[offset]}. */
  public PiecewiseLinear plus(float[] vectors, int offset) {
    float[] shifted = intercept.clone();
    for (int i = 0; i < shifted.length; i++) {
      shifted[i] += vectors[offset + i % width];
    }
    return new PiecewiseLinear(width, lowest, limit, shifted, slope);
  }

  /** The sum of this function and one whose pieces subdivide these. */
  public PiecewiseLinear plus(PiecewiseLinear finer) {
    PiecewiseLinear sum = cutAt(finer.limit);
    for (int i = 0; i < sum.slope.length; i++) {
      sum.intercept[i] += finer.intercept[i];
      sum.slope[i] += finer.slope[i];
    }
    return sum;
  }

  public PiecewiseLinear relu() {
    DoubleStream.Builder limits = DoubleStream.builder();
    for (int piece = 0; piece < limit.length; piece++) {
      limits.add(limit[piece]);
      for (int i = piece * width; i < (piece + 1) * width; i++) {
        double root = -(double) intercept[i] / slope[i];
        if (root > startOf(piece) && root < limit[piece]) {
          limits.add(root);
        }
      }
    }
    PiecewiseLinear cut = cutAt(limits.build().sorted().toArray());
    for (int piece = 0; piece < cut.limit.length; piece++) {
      double middle = (cut.startOf(piece) + cut.limit[piece]) / 2;
      for (int i = piece * width; i < (piece + 1) * width; i++) {
        if (cut.intercept[i] + middle * cut.slope[i] < 0) {
          cut.intercept[i] = 0;
          cut.slope[i] = 0;
        }
      }
    }
    return cut;
  }

  /** Writes the vectors of {@code count} values to the rows of {@code out} from {@code outRow}. */
  public void evaluate(float[] values, int first, int count, float[] out, int outRow) {
    int piece = 0;
    for (int edge = 0; edge < count; edge++) {
      float value = values[first + edge];
      if (edge == 0 || value != values[first + edge - 1]) {
        piece = pieceOf(value);
      }
      FloatVector argument = FloatVector.broadcast(SPECIES, value);
      for (int i = 0; i < width; i += SPECIES.length()) {
        FloatVector.fromArray(SPECIES, slope, piece * width + i)
            .fma(argument, FloatVector.fromArray(SPECIES, intercept, piece * width + i))
            .intoArray(out, (outRow + edge) * width + i);
      }
    }
  }

  private double startOf(int piece) {
    return piece == 0 ? lowest : limit[piece - 1];
  }

  private int pieceOf(double value) {
    int piece = 0;
    for (int length = limit.length; length > 1; length -= length / 2) {
      piece += limit[piece + length / 2 - 1] < value ? length / 2 : 0;
    }
    return piece;
  }

  private PiecewiseLinear cutAt(double[] limits) {
    float[] cutIntercept = new float[limits.length * width];
    float[] cutSlope = new float[cutIntercept.length];
    for (int piece = 0; piece < limits.length; piece++) {
      int old = pieceOf(limits[piece]);
      System.arraycopy(intercept, old * width, cutIntercept, piece * width, width);
      System.arraycopy(slope, old * width, cutSlope, piece * width, width);
    }
    return new PiecewiseLinear(width, lowest, limits, cutIntercept, cutSlope);
  }
}
