package rapnet.gnn.autodiff;

import java.util.Arrays;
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

  private record Edges(int[] entry, int[] target, int[] source, Variable features) {}

  public Output run(LevelGraph graph) {
    DenseOps ops = new DenseOps(tape);
    float[] features = new float[graph.rows() * NodeFeatures.COUNT];
    NodeFeatures.write(graph, 0, graph.rows(), features);
    Variable nodes =
        ops.perceptron(weights.nodeEncoder(), Variable.constant(NodeFeatures.COUNT, features));
    Edges neighbours = edges(graph, false);
    for (GatedLayer layer : weights.layers()) {
      GatedStep step = new GatedStep(ops, layer, nodes);
      step.pass(neighbours.target(), neighbours.source(), neighbours.features());
      nodes = step.updatedNodes();
    }
    Variable damping =
        ops.perceptron(List.of(weights.dampingHidden(), weights.dampingOutput()), nodes);

    Edges crossings = edges(graph, true);
    Variable ends = ops.linear(weights.factorEnd(), nodes);
    Variable bothEnds =
        ops.add(ops.select(ends, crossings.target()), 1, ops.select(ends, crossings.source()));
    Variable hidden = ops.add(bothEnds, 1, ops.linear(weights.factorEdge(), crossings.features()));
    ops.reluInPlace(hidden);
    return new Output(
        bounded(damping), crossings.entry(), bounded(ops.linear(weights.factorOutput(), hidden)));
  }

  private Variable bounded(Variable x) {
    float[] value = new float[x.rows()];
    for (int i = 0; i < value.length; i++) {
      value[i] = GeneralWeights.bounded(x.value()[i]);
    }
    Variable y = Variable.result(1, value);
    tape.onBackward(
        () -> {
          for (int i = 0; i < value.length; i++) {
            x.gradient()[i] += y.gradient()[i] * GeneralWeights.boundedSlope(x.value()[i]);
          }
        });
    return y;
  }

  private static Edges edges(LevelGraph graph, boolean crossings) {
    // With room to spare, all come in one load.
    EdgeBatch batch = new EdgeBatch(graph.matrix().local().entries() + 1);
    int[] size = new int[1];
    if (crossings) {
      batch.forCrossings(graph, 0, graph.rows(), count -> size[0] = count);
    } else {
      batch.forNeighbours(graph, 0, graph.rows(), count -> size[0] = count);
    }
    return new Edges(
        Arrays.copyOf(batch.entry(), size[0]),
        Arrays.copyOf(batch.target(), size[0]),
        Arrays.copyOf(batch.source(), size[0]),
        Variable.constant(
            EdgeBatch.FEATURES, Arrays.copyOf(batch.features(), size[0] * EdgeBatch.FEATURES)));
  }
}
