package rapnet.gnn.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rapnet.gnn.Ablation;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.EdgeSet;
import rapnet.gnn.Mixing;
import rapnet.gnn.RapnetWeights;

/** RAPNet's forward pass on a tape, for a hierarchy that lies on one rank. */
public final class TrainableRapnet {
  private final DenseOps ops;
  private final RapnetWeights weights;
  private final Variable encodedNodes;

  /** The corrections of one pair of levels, each one number wide. */
  public record Output(Variable prolongation, Variable restriction, Variable coarse) {}

  public TrainableRapnet(Tape tape, RapnetWeights weights) {
    this.weights = weights;
    ops = new DenseOps(tape);
    Variable oneHot = Variable.constant(RapnetWeights.NODE_FEATURES, RapnetWeights.nodeFeatures());
    encodedNodes = ops.perceptron(weights.nodeEncoder(), oneHot);
  }

  public List<Output> run(List<CompositeGraph> graphs) {
    List<Output> outputs = new ArrayList<>();
    Carried carried = null;
    for (CompositeGraph graph : graphs) {
      Variable fine = ops.select(encodedNodes, new int[graph.fineNodes()]);
      Variable[] edges = graph.edgeSets().stream().map(this::encode).toArray(Variable[]::new);
      if (carried != null && weights.architecture().ablation() != Ablation.MIXING) {
        fine = mix(weights.nodeMixing(), fine, carried.nodes());
        edges[0] = mix(weights.edgeMixing(), edges[0], carried.edges());
      }
      int[] coarseRow = new int[graph.coarseNodes()];
      Arrays.fill(coarseRow, 1);
      Variable nodes = ops.joinRows(fine, ops.select(encodedNodes, coarseRow));
      for (int depth = 0; depth < weights.layers().size(); depth++) {
        nodes = layer(depth, graph, nodes, edges);
      }
      outputs.add(new Output(decode(edges[1]), decode(edges[2]), decode(edges[3])));
      carried = new Carried(ops.rows(nodes, graph.fineNodes(), graph.nodes()), edges[3]);
    }
    return outputs;
  }

  /**
   * Replaces the edge states, and returns the nodes'. Fine edges stop once no output needs them.
   */
  private Variable layer(int depth, CompositeGraph graph, Variable nodes, Variable[] edges) {
    int layersLeft = weights.layers().size() - 1 - depth;
    GatedStep step = new GatedStep(ops, weights.layers().get(depth), nodes);
    for (int k = layersLeft == 0 ? 1 : 0; k < edges.length; k++) {
      EdgeSet set = graph.edgeSets().get(k);
      int[] target = set.targets(set.kind().intoCoarse() ? graph.fineNodes() : 0);
      Variable gateInput = step.pass(target, set.source(), edges[k]);
      if (set.kind() != EdgeKind.FINE || layersLeft > 1) {
        edges[k] = ops.addRelu(edges[k], gateInput);
      }
    }
    return step.updatedNodes();
  }

  /** Encodes each distinct value once; graphs with unit weights have very few. */
  private Variable encode(EdgeSet edges) {
    Map<Float, Integer> rowOfValue = new HashMap<>();
    int[] row = new int[edges.size()];
    Arrays.setAll(
        row, edge -> rowOfValue.computeIfAbsent(edges.value()[edge], _ -> rowOfValue.size()));
    float[] features = new float[rowOfValue.size() * RapnetWeights.EDGE_FEATURES];
    rowOfValue.forEach(
        (value, at) -> {
          features[at * RapnetWeights.EDGE_FEATURES] = value;
          features[at * RapnetWeights.EDGE_FEATURES + edges.kind().feature()] = 1;
        });
    Variable distinct = Variable.constant(RapnetWeights.EDGE_FEATURES, features);
    return ops.select(ops.perceptron(weights.edgeEncoder(), distinct), row);
  }

  private Variable mix(Mixing mixing, Variable encoded, Variable carried) {
    return ops.add(
        ops.linear(mixing.ofEncoded(), encoded), 1, ops.linear(mixing.ofCarried(), carried));
  }

  private Variable decode(Variable edges) {
    return ops.perceptron(weights.decoder(), edges);
  }

  private record Carried(Variable nodes, Variable edges) {}
}
