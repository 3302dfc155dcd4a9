package rapnet.gnn;

import rapnet.gnn.kernel.Dense;

/**
 * A residual gated graph convolution (Bresson and Laurent, 2017). For the edge from j to i:
 *
 * <pre>
 * t = gateTarget h_i + gateSource h_j + gateEdge e,  g = sigmoid(t)
 * h_i += relu(self h_i + sum(g * message h_j) / (sum(g) + 1e-6))
 * e += relu(t)
 * </pre>
 */
public record GatedLayer(
    Linear self, Linear message, Linear gateEdge, Linear gateTarget, Linear gateSource) {
  /** This keeps the mean finite at a node whose gates are all zero. */
  public static final float GATE_FLOOR = 1e-6f;

  public static GatedLayer in(Parameters parameters, String name, int width, int edgeWidth) {
    return new GatedLayer(
        parameters.linear(name + ".self", width, width),
        parameters.linear(name + ".message", width, width),
        parameters.linear(name + ".gate_edge", edgeWidth, width),
        parameters.linear(name + ".gate_target", width, width),
        parameters.linear(name + ".gate_source", width, width));
  }

  /** Writes a row for each node as a source: its gate term, then its message. */
  public void sourceTerms(float[] nodes, int firstNode, float[] out, int outRow, int count) {
    Dense.applyToHalf(gateSource, 0, nodes, firstNode, out, outRow, count);
    Dense.applyToHalf(message, 1, nodes, firstNode, out, outRow, count);
  }

  /** Writes a row for each node as a target: its gate term, then its self term. */
  public void targetTerms(float[] nodes, int firstNode, float[] out, int count) {
    Dense.applyToHalf(gateTarget, 0, nodes, firstNode, out, 0, count);
    Dense.applyToHalf(self, 1, nodes, firstNode, out, 0, count);
  }
}
