package rapnet.gnn.autodiff;

import rapnet.gnn.GatedLayer;
import rapnet.gnn.kernel.Elementwise;
import rapnet.gnn.kernel.Messages;

/** A differentiable {@link GatedLayer}: pass each set of edges, then take the new node states. */
public final class GatedStep {
  private final DenseOps ops;
  private final GatedLayer layer;
  private final Variable nodes;
  private final Variable targets;
  private final Variable sources;
  private final Variable sums;

  public GatedStep(DenseOps ops, GatedLayer layer, Variable nodes) {
    this.ops = ops;
    this.layer = layer;
    this.nodes = nodes;
    targets =
        ops.joinColumns(ops.linear(layer.gateTarget(), nodes), ops.linear(layer.self(), nodes));
    sources =
        ops.joinColumns(ops.linear(layer.gateSource(), nodes), ops.linear(layer.message(), nodes));
    sums = Variable.result(targets.width(), new float[targets.value().length]);
  }

  /** Adds the messages of some edges to their targets' sums, and returns their gates' input. */
  public Variable pass(int[] target, int[] source, Variable edges) {
    Messages messages = new Messages(nodes.width(), source.length, target, source, 0);
    Variable gateInput = ops.linear(layer.gateEdge(), edges);
    messages.addEnds(targets.value(), sources.value(), gateInput.value());
    float[] gates = new float[gateInput.value().length];
    Elementwise.sigmoid(gateInput.value(), gates, gates.length);
    messages.aggregate(gates, sources.value(), sums.value());
    ops.tape()
        .onBackward(
            () -> {
              float[] gradient = gateInput.gradient();
              messages.aggregateBackward(
                  gates, sources.value(), sums.gradient(), gradient, sources.gradient());
              messages.addEndsBackward(gradient, targets.gradient(), sources.gradient());
            });
    return gateInput;
  }

  public Variable updatedNodes() {
    int width = nodes.width();
    Variable update = Variable.result(width, new float[nodes.value().length]);
    Messages.average(width, nodes.rows(), targets.value(), sums.value(), update.value());
    ops.tape().onBackward(() -> averageBackward(update.gradient()));
    return ops.addRelu(nodes, update);
  }

  private void averageBackward(float[] updateGradient) {
    int width = nodes.width();
    float[] sum = sums.value();
    float[] sumGradient = sums.gradient();
    float[] targetGradient = targets.gradient();
    for (int node = 0; node < nodes.rows(); node++) {
      for (int i = 0; i < width; i++) {
        int gateAt = node * 2 * width + i;
        float gradient = updateGradient[node * width + i];
        float inverse = 1 / (sum[gateAt] + GatedLayer.GATE_FLOOR);
        targetGradient[gateAt + width] += gradient;
        sumGradient[gateAt + width] += gradient * inverse;
        sumGradient[gateAt] -= gradient * inverse * inverse * sum[gateAt + width];
      }
    }
  }
}
