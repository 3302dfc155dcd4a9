package rapnet.gnn.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.gnn.Ablation;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.Corrections;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.EdgeSet;
import rapnet.gnn.Linear;
import rapnet.gnn.Mixing;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.kernel.Dense;
import rapnet.gnn.kernel.Elementwise;
import rapnet.sparse.LocalSize;
import rapnet.threads.Workers;

/** Runs RAPNet down a hierarchy, one pair of levels after another. */
final class RapnetInference {
  private final Workers workers;
  private final RapnetWeights weights;
  private final int width;
  private final Scratch[] scratch;
  private final float[] encodedNodes;

  RapnetInference(Workers workers, RapnetWeights weights) {
    this.workers = workers;
    this.weights = weights;
    width = weights.width();
    scratch = new Scratch[workers.threads()];
    Arrays.setAll(scratch, _ -> Scratch.of(width));
    encodedNodes = encodeNodes(weights);
  }

  /** Collective. */
  List<Corrections> run(List<CompositeGraph> graphs) {
    int mostNodes = graphs.stream().mapToInt(graph -> graph.halo().index().size()).max().orElse(0);
    float[] sources = new float[LocalSize.of(2L * mostNodes * width, "node state values")];
    List<Corrections> all = new ArrayList<>();
    PairState previous = null;
    for (CompositeGraph graph : graphs) {
      PairState state = new PairState(weights, graph);
      int depth = 0;
      if (previous == null || weights.architecture().ablation() == Ablation.MIXING) {
        new UniformLayer(weights.layers().get(depth++), encodedNodes)
            .apply(workers, scratch, state);
      } else {
        mixNodes(previous, state);
        mixEdges(previous, state);
      }
      previous = state;
      Corrections corrections = Corrections.zeros(graph);
      for (; depth < weights.layers().size(); depth++) {
        new LayerPass(weights, depth, state, sources, corrections).run(workers, scratch);
      }
      all.add(corrections);
    }
    return all;
  }

  /** A fine node's state, then a coarse node's. */
  private static float[] encodeNodes(RapnetWeights weights) {
    float[] rows = RapnetWeights.nodeFeatures();
    List<Linear> encoder = weights.nodeEncoder();
    for (int depth = 0; depth < encoder.size(); depth++) {
      float[] mapped = new float[2 * weights.width()];
      Dense.apply(encoder.get(depth), rows, 0, mapped, 0, 2);
      if (depth < encoder.size() - 1) {
        Elementwise.relu(mapped, mapped.length);
      }
      rows = mapped;
    }
    return rows;
  }

  private void mixNodes(PairState previous, PairState state) {
    Mixing halves = weights.nodeMixing();
    // All fine nodes are encoded alike, so that half joins the bias.
    float[] bias = new float[width];
    Dense.apply(halves.ofEncoded(), encodedNodes, 0, bias, 0, 1);
    Elementwise.addScaled(1, halves.ofCarried().bias(), 0, bias, 0, width);
    Linear mixing = new Linear(width, width, halves.ofCarried().weight(), bias);
    int carried = previous.firstNode(true);
    workers.forEachBlock(
        state.nodeCount(false),
        256,
        (from, to, _) ->
            Dense.apply(mixing, previous.nodes(), carried + from, state.nodes(), from, to - from));
    for (int node = state.firstNode(true); node < state.graph().nodes(); node++) {
      System.arraycopy(encodedNodes, width, state.nodes(), node * width, width);
    }
  }

  /** The previous pair's coarse edges are this pair's fine edges, so their rows are reused. */
  private void mixEdges(PairState previous, PairState state) {
    EdgeStates.Stored carried = (EdgeStates.Stored) previous.edges(EdgeKind.COARSE);
    EdgeSet edges = state.graph().edges(EdgeKind.FINE);
    Linear fromCarried = weights.edgeMixing().ofCarried();
    PiecewiseLinear fromEncoding =
        state
            .table(EdgeKind.FINE)
            .then(weights.edgeMixing().ofEncoded())
            .plus(fromCarried.bias(), 0);
    workers.forEachBlock(
        edges.size(),
        Scratch.EDGES,
        (from, to, worker) -> {
          float[] before = scratch[worker].first();
          carried.read(from, to - from, before, 0);
          fromEncoding.evaluate(edges.value(), from, to - from, carried.rows(), from);
          Dense.add(fromCarried, before, 0, carried.rows(), from, to - from);
        });
    state.replace(EdgeKind.FINE, carried);
  }
}
