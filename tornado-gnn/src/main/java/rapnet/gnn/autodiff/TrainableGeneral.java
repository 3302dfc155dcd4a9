package rapnet.gnn.autodiff;

import java.util.List;
import rapnet.gnn.EdgeBatch;
import rapnet.gnn.GatedLayer;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.NodeFeatures;

/** The general network's forward pass on a tape, for a level that lies on one rank. */
public record TrainableGeneral(Tape tape, GeneralWeights weights) {
  /** A factor for each entry in {@code crossing}, and a damping for each row. */
  public record Output(Variable damping, int[] crossing, Variable factor) {}

  public Output run(LevelGraph graph) {
    DenseOps ops = new DenseOps(tape);
    float[] features = new float[graph.rows() * NodeFeatures.COUNT];
    NodeFeatures.write(graph, 0, graph.rows(), features);
    Variable nodes =
        ops.perceptron(weights.nodeEncoder(), Variable.constant(NodeFeatures.COUNT, features));
    EdgeBatch neighbours = EdgeBatch.allNeighbours(graph);
    for (GatedLayer layer : weights.layers()) {
      GatedStep step = new GatedStep(ops, layer, nodes);
      step.pass(neighbours.target(), neighbours.source(), featuresOf(neighbours));
      nodes = step.updatedNodes();
    }
    Variable damping =
        ops.perceptron(List.of(weights.dampingHidden(), weights.dampingOutput()), nodes);

    EdgeBatch crossings = EdgeBatch.allCrossings(graph);
    Variable ends = ops.linear(weights.factorEnd(), nodes);
    Variable bothEnds =
        ops.add(ops.select(ends, crossings.target()), 1, ops.select(ends, crossings.source()));
    Variable hidden = ops.add(bothEnds, 1, ops.linear(weights.factorEdge(), featuresOf(crossings)));
    ops.reluInPlace(hidden);
    return new Output(
        ops.bounded(damping),
        crossings.entry(),
        ops.bounded(ops.linear(weights.factorOutput(), hidden)));
  }

  private static Variable featuresOf(EdgeBatch edges) {
    return Variable.constant(EdgeBatch.FEATURES, edges.features());
  }
}
