package rapnet.gnn.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import rapnet.gnn.EdgeBatch;
import rapnet.gnn.GatedLayer;
import rapnet.gnn.Linear;

/**
 * The edge kernels of a gated layer. Node rows are twice the state's width, and hold:
 *
 * <ul>
 *   <li>for a target, its gate term and then its self term;
 *   <li>for a source, its gate term and then its message;
 *   <li>in sums, the gates and then the gated messages.
 * </ul>
 *
 * @param target for each edge, its row among the targets and the sums
 * @param source from {@code firstEdge} on, each edge's row among the sources
 */
public record Messages(int width, int edges, int[] target, int[] source, int firstEdge) {
  private static final VectorSpecies<Float> SPECIES = Dense.SPECIES;
  private static final int LANES = Dense.LANES;

  /** Adds both ends' gate terms to each edge's row of {@code gates}. */
  public void addEnds(float[] targets, float[] sources, float[] gates) {
    for (int edge = 0; edge < edges; edge++) {
      int targetAt = target[edge] * 2 * width;
      int sourceAt = source[firstEdge + edge] * 2 * width;
      for (int i = 0; i < width; i += LANES) {
        FloatVector.fromArray(SPECIES, gates, edge * width + i)
            .add(FloatVector.fromArray(SPECIES, targets, targetAt + i))
            .add(FloatVector.fromArray(SPECIES, sources, sourceAt + i))
            .intoArray(gates, edge * width + i);
      }
    }
  }

  /**
   * Sets each edge's row of {@code out} to the sum of its ends' terms plus a map of its six
   * features. If both ends read one table, an edge's two directions get the same bits.
   *
   * @param stride the length of a row in the tables of terms
   */
  public void sumEnds(
      Linear ofFeatures,
      float[] features,
      float[] targets,
      int firstTarget,
      float[] sources,
      int stride,
      float[] out) {
    // The loop over lanes is the outer one, so that the weights stay in registers.
    for (int i = 0; i < width; i += LANES) {
      FloatVector bias = FloatVector.fromArray(SPECIES, ofFeatures.bias(), i);
      FloatVector w0 = FloatVector.fromArray(SPECIES, ofFeatures.weight(), i);
      FloatVector w1 = FloatVector.fromArray(SPECIES, ofFeatures.weight(), width + i);
      FloatVector w2 = FloatVector.fromArray(SPECIES, ofFeatures.weight(), 2 * width + i);
      FloatVector w3 = FloatVector.fromArray(SPECIES, ofFeatures.weight(), 3 * width + i);
      FloatVector w4 = FloatVector.fromArray(SPECIES, ofFeatures.weight(), 4 * width + i);
      FloatVector w5 = FloatVector.fromArray(SPECIES, ofFeatures.weight(), 5 * width + i);
      for (int edge = 0; edge < edges; edge++) {
        int at = edge * EdgeBatch.FEATURES;
        FloatVector sum = FloatVector.broadcast(SPECIES, features[at]).fma(w0, bias);
        sum = FloatVector.broadcast(SPECIES, features[at + 1]).fma(w1, sum);
        sum = FloatVector.broadcast(SPECIES, features[at + 2]).fma(w2, sum);
        sum = FloatVector.broadcast(SPECIES, features[at + 3]).fma(w3, sum);
        sum = FloatVector.broadcast(SPECIES, features[at + 4]).fma(w4, sum);
        sum = FloatVector.broadcast(SPECIES, features[at + 5]).fma(w5, sum);
        FloatVector.fromArray(SPECIES, targets, (firstTarget + target[edge]) * stride + i)
            .add(FloatVector.fromArray(SPECIES, sources, source[firstEdge + edge] * stride + i))
            .add(sum)
            .intoArray(out, edge * width + i);
      }
    }
  }

  /** Adds each edge's source row to its target row. These rows are as wide as a state. */
  public void addRows(float[] sources, float[] targets) {
    for (int edge = 0; edge < edges; edge++) {
      int targetAt = target[edge] * width;
      int sourceAt = source[firstEdge + edge] * width;
      for (int i = 0; i < width; i += LANES) {
        FloatVector.fromArray(SPECIES, targets, targetAt + i)
            .add(FloatVector.fromArray(SPECIES, sources, sourceAt + i))
            .intoArray(targets, targetAt + i);
      }
    }
  }

  /** Adds each edge's gate, and its gated message, to its target's sums. */
  public void aggregate(float[] gates, float[] sources, float[] sums) {
    for (int edge = 0; edge < edges; edge++) {
      int sumAt = target[edge] * 2 * width;
      int messageAt = source[firstEdge + edge] * 2 * width + width;
      for (int i = 0; i < width; i += LANES) {
        FloatVector gate = FloatVector.fromArray(SPECIES, gates, edge * width + i);
        gate.add(FloatVector.fromArray(SPECIES, sums, sumAt + i)).intoArray(sums, sumAt + i);
        FloatVector.fromArray(SPECIES, sources, messageAt + i)
            .fma(gate, FloatVector.fromArray(SPECIES, sums, sumAt + width + i))
            .intoArray(sums, sumAt + width + i);
      }
    }
  }

  /** Sets {@code updates} to each node's self term plus the gated mean of its messages. */
  public static void average(int width, int nodes, float[] targets, float[] sums, float[] updates) {
    for (int node = 0; node < nodes; node++) {
      int at = node * 2 * width;
      for (int i = 0; i < width; i += LANES) {
        FloatVector gates = FloatVector.fromArray(SPECIES, sums, at + i).add(GatedLayer.GATE_FLOOR);
        FloatVector.fromArray(SPECIES, sums, at + width + i)
            .div(gates)
            .add(FloatVector.fromArray(SPECIES, targets, at + width + i))
            .intoArray(updates, node * width + i);
      }
    }
  }

  /** The adjoint of {@link #addEnds}. */
  public void addEndsBackward(
      float[] gateGradient, float[] targetGradient, float[] sourceGradient) {
    for (int edge = 0; edge < edges; edge++) {
      int targetAt = target[edge] * 2 * width;
      int sourceAt = source[firstEdge + edge] * 2 * width;
      Elementwise.addScaled(1, gateGradient, edge * width, targetGradient, targetAt, width);
      Elementwise.addScaled(1, gateGradient, edge * width, sourceGradient, sourceAt, width);
    }
  }

  /** The adjoint of the sigmoid and {@link #aggregate}: adds to the last two arguments. */
  public void aggregateBackward(
      float[] gates,
      float[] sources,
      float[] sumGradient,
      float[] gateInputGradient,
      float[] sourceGradient) {
    for (int edge = 0; edge < edges; edge++) {
      int sumAt = target[edge] * 2 * width;
      int messageAt = source[firstEdge + edge] * 2 * width + width;
      for (int i = 0; i < width; i += LANES) {
        FloatVector gate = FloatVector.fromArray(SPECIES, gates, edge * width + i);
        FloatVector ofMessages = FloatVector.fromArray(SPECIES, sumGradient, sumAt + width + i);
        gate.fma(ofMessages, FloatVector.fromArray(SPECIES, sourceGradient, messageAt + i))
            .intoArray(sourceGradient, messageAt + i);
        FloatVector.fromArray(SPECIES, sources, messageAt + i)
            .fma(ofMessages, FloatVector.fromArray(SPECIES, sumGradient, sumAt + i))
            .fma(
                gate.sub(gate.mul(gate)),
                FloatVector.fromArray(SPECIES, gateInputGradient, edge * width + i))
            .intoArray(gateInputGradient, edge * width + i);
      }
    }
  }
}
