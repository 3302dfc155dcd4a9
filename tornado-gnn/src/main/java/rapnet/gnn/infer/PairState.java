package rapnet.gnn.infer;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.EdgeSet;
import rapnet.gnn.RapnetWeights;
import rapnet.sparse.LocalSize;

/** The node and edge states of one pair of levels, as they pass through the layers. */
final class PairState {
  private final CompositeGraph graph;
  private final float[] nodes;
  private final Map<EdgeKind, EdgeStates> edges = new EnumMap<>(EdgeKind.class);

  /** Edges start as encoded; the nodes' rows are the caller's to fill. */
  PairState(RapnetWeights weights, CompositeGraph graph) {
    this.graph = graph;
    nodes = new float[LocalSize.of((long) graph.nodes() * weights.width(), "node state values")];
    for (EdgeSet set : graph.edgeSets()) {
      PiecewiseLinear encoded = PiecewiseLinear.encoding(weights.edgeEncoder(), set);
      edges.put(set.kind(), new EdgeStates.OfValue(encoded, set.value()));
    }
  }

  CompositeGraph graph() {
    return graph;
  }

  float[] nodes() {
    return nodes;
  }

  int firstNode(boolean coarse) {
    return coarse ? graph.fineNodes() : 0;
  }

  int nodeCount(boolean coarse) {
    return coarse ? graph.coarseNodes() : graph.fineNodes();
  }

  EdgeStates edges(EdgeKind kind) {
    return Objects.requireNonNull(edges.get(kind));
  }

  /** The states of an edge set that are still a function of the edge's value. */
  PiecewiseLinear table(EdgeKind kind) {
    return ((EdgeStates.OfValue) edges(kind)).table();
  }

  void replace(EdgeKind kind, EdgeStates states) {
    edges.put(kind, states);
  }

  /** Frees states that nothing will read again. */
  void discard(EdgeKind kind) {
    edges.remove(kind);
  }
}
