package rapnet.gnn.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.EdgeSet;
import rapnet.gnn.GatedLayer;
import rapnet.gnn.kernel.Elementwise;
import rapnet.gnn.kernel.Messages;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * The first layer of the first pair of levels. All fine nodes still have the same state, and so do
 * all coarse ones. So the layer needs no halo and no product for each node or edge, and an edge's
 * state stays a {@link PiecewiseLinear} function of its value.
 */
final class UniformLayer {
  private static final int[] EACH_NODE = Permutations.identity(Scratch.NODES);

  private final int width;
  private final float[] encoded;
  private final float[] targets;
  private final float[] sources;
  private final GatedLayer layer;

  /** {@code encoded} holds a fine node's state, then a coarse node's. */
  UniformLayer(GatedLayer layer, float[] encoded) {
    this.layer = layer;
    this.encoded = encoded;
    width = layer.self().inputs();
    targets = new float[4 * width];
    sources = new float[4 * width];
    layer.targetTerms(encoded, 0, targets, 2);
    layer.sourceTerms(encoded, 0, sources, 0, 2);
  }

  void apply(Workers workers, Scratch[] scratch, PairState state) {
    for (boolean coarse : new boolean[] {false, true}) {
      List<Incoming> incoming = new ArrayList<>();
      for (EdgeSet edges : state.graph().edgeSets()) {
        if (edges.kind().intoCoarse() == coarse) {
          incoming.add(advance(edges, state));
        }
      }
      float[] blockTargets = repeated(targets, coarse, 2 * width);
      float[] blockStates = repeated(encoded, coarse, width);
      workers.forEachBlock(
          state.nodeCount(coarse),
          Scratch.NODES,
          (from, to, worker) -> {
            Scratch mine = scratch[worker];
            Arrays.fill(mine.sums(), 0);
            incoming.forEach(edges -> aggregate(edges, from, to, mine));
            Messages.average(width, to - from, blockTargets, mine.sums(), mine.first());
            int at = (state.firstNode(coarse) + from) * width;
            System.arraycopy(blockStates, 0, state.nodes(), at, (to - from) * width);
            Elementwise.addRelu(mine.first(), state.nodes(), at, (to - from) * width);
          });
    }
  }

  private Incoming advance(EdgeSet edges, PairState state) {
    EdgeKind kind = edges.kind();
    int sourceAt = kind.fromCoarse() ? 2 * width : 0;
    PiecewiseLinear before = state.table(kind);
    PiecewiseLinear gateInput =
        before
            .then(layer.gateEdge())
            .plus(targets, kind.intoCoarse() ? 2 * width : 0)
            .plus(sources, sourceAt);
    state.replace(kind, new EdgeStates.OfValue(before.plus(gateInput.relu()), edges.value()));
    return new Incoming(
        edges, gateInput, Arrays.copyOfRange(sources, sourceAt, sourceAt + 2 * width));
  }

  /**
   * All sources send the same message, so it is multiplied once a node, by the sum of the gates.
   */
  private void aggregate(Incoming incoming, int from, int to, Scratch scratch) {
    float[] gates = scratch.first();
    float[] gateSums = scratch.second();
    Arrays.fill(gateSums, 0);
    DistinctValues distinct = scratch.distinct();
    scratch.forEachBatch(
        incoming.edges(),
        from,
        to,
        (firstEdge, count) -> {
          int size = distinct.find(incoming.edges().value(), firstEdge, count);
          incoming.gateInput().evaluate(distinct.values(), 0, size, gates, 0);
          Elementwise.sigmoid(gates, gates, size * width);
          new Messages(width, count, scratch.target(), distinct.placeOfEdge(), 0)
              .addRows(gates, gateSums);
        });
    new Messages(width, to - from, EACH_NODE, scratch.zeros(), 0)
        .aggregate(gateSums, incoming.source(), scratch.sums());
  }

  /** A block's worth of copies of the fine or the coarse row. */
  private static float[] repeated(float[] rows, boolean coarse, int length) {
    float[] block = new float[Scratch.NODES * length];
    for (int node = 0; node < Scratch.NODES; node++) {
      System.arraycopy(rows, coarse ? length : 0, block, node * length, length);
    }
    return block;
  }

  private record Incoming(EdgeSet edges, PiecewiseLinear gateInput, float[] source) {}
}
