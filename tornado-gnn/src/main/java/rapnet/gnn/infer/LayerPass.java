package rapnet.gnn.infer;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Channel;
import rapnet.comm.Segments;
import rapnet.dist.Halo;
import rapnet.gnn.Corrections;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.EdgeSet;
import rapnet.gnn.GatedLayer;
import rapnet.gnn.Linear;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.kernel.Dense;
import rapnet.gnn.kernel.Elementwise;
import rapnet.gnn.kernel.Messages;
import rapnet.threads.Workers;

/**
 * One gated layer over one pair of levels. Only corrected edges are decoded and only coarse states
 * pass to the next pair, so the last layer leaves out fine edges and fine nodes, and the layer
 * before it does not keep the fine edges' states.
 */
final class LayerPass {
  private final RapnetWeights weights;
  private final GatedLayer layer;
  private final int layersLeft;
  private final int width;
  private final PairState state;
  private final float[] sources;
  private final Corrections corrections;

  /** {@code sources} is room for two rows a node, ghosts included. */
  LayerPass(
      RapnetWeights weights, int depth, PairState state, float[] sources, Corrections corrections) {
    this.weights = weights;
    this.state = state;
    this.sources = sources;
    this.corrections = corrections;
    layer = weights.layers().get(depth);
    layersLeft = weights.layers().size() - 1 - depth;
    width = weights.width();
  }

  /** Collective. */
  void run(Workers workers, Scratch[] scratch) {
    projectSources(workers);
    for (boolean coarse : new boolean[] {false, true}) {
      List<Incoming> incoming = new ArrayList<>();
      for (EdgeSet edges : state.graph().edgeSets()) {
        if (edges.kind().intoCoarse() == coarse
            && (edges.kind() != EdgeKind.FINE || layersLeft > 0)) {
          incoming.add(plan(edges));
        }
      }
      boolean updatesNodes = coarse || layersLeft > 0;

      workers.forEachBlock(
          state.nodeCount(coarse),
          Scratch.NODES,
          (from, to, worker) -> {
            Scratch mine = scratch[worker];
            int firstNode = state.firstNode(coarse) + from;
            if (updatesNodes) {
              layer.targetTerms(state.nodes(), firstNode, mine.targets(), to - from);
              Arrays.fill(mine.sums(), 0);
            } else {
              Dense.applyToHalf(
                  layer.gateTarget(), 0, state.nodes(), firstNode, mine.targets(), 0, to - from);
            }
            for (Incoming edges : incoming) {
              mine.forEachBatch(
                  edges.set(),
                  from,
                  to,
                  (first, count) -> pass(edges, first, count, updatesNodes, mine));
            }
            if (updatesNodes) {
              Messages.average(width, to - from, mine.targets(), mine.sums(), mine.first());
              Elementwise.addRelu(
                  mine.first(), state.nodes(), firstNode * width, (to - from) * width);
            }
          });
    }
  }

  /** Sends the shared nodes' states, and projects the owned ones while those travel. */
  private void projectSources(Workers workers) {
    Halo halo = state.graph().halo();

    int rowBytes = width * Float.BYTES;
    int owned = state.graph().nodes();
    float[] ghosts = new float[halo.index().ghosts().length * width];
    try (Channel channel = halo.toGhosts().open(rowBytes)) {
      MemorySegment nodes = MemorySegment.ofArray(state.nodes());
      for (int i = 0; i < halo.shared().length; i++) {
        long at = (long) halo.shared()[i] * rowBytes;
        Segments.copy(nodes, at, channel.sendBuffer(), (long) i * rowBytes, rowBytes);
      }
      channel.start();
      workers.forEachBlock(
          owned,
          256,
          (from, to, _) -> layer.sourceTerms(state.nodes(), from, sources, from, to - from));
      channel.finish();
      Segments.copy(channel.receiveBuffer(), MemorySegment.ofArray(ghosts));
    }
    workers.forEachBlock(
        ghosts.length / width,
        256,
        (from, to, _) -> layer.sourceTerms(ghosts, from, sources, owned + from, to - from));
  }

  private Incoming plan(EdgeSet edges) {
    EdgeKind kind = edges.kind();
    EdgeStates before = state.edges(kind);
    boolean kept =
        switch (kind) {
          case FINE -> layersLeft > 1;
          case PROLONGATION, RESTRICTION -> layersLeft > 0;
          case COARSE -> true;
        };
    EdgeStates.Stored after = null;
    if (kept) {
      after =
          before instanceof EdgeStates.Stored stored
              ? stored
              : EdgeStates.Stored.allocate(width, edges.size());
      state.replace(kind, after);
    } else {
      state.discard(kind);
    }
    return new Incoming(edges, before, before.mappedBy(layer.gateEdge()), after);
  }

  private void pass(Incoming edges, int first, int count, boolean updatesNodes, Scratch scratch) {
    float[] gateInput = scratch.first();
    float[] spare = scratch.second();
    int length = count * width;
    Messages messages = new Messages(width, count, scratch.target(), edges.set().source(), first);
    edges.gateTerm().read(first, count, gateInput);
    messages.addEnds(scratch.targets(), sources, gateInput);
    if (updatesNodes) {
      Elementwise.sigmoid(gateInput, spare, length);
      messages.aggregate(spare, sources, scratch.sums());
    }
    EdgeStates.Stored after = edges.after();
    if (after == null && layersLeft > 0) {
      return;
    }
    float[] rows = after == null ? spare : after.rows();
    int firstRow = after == null ? 0 : first;
    if (after == null || edges.before() instanceof EdgeStates.OfValue) {
      edges.before().read(first, count, rows, firstRow);
    }
    Elementwise.addRelu(gateInput, rows, firstRow * width, length);
    if (layersLeft == 0) {
      List<Linear> decoder = weights.decoder();
      Dense.apply(decoder.get(0), rows, firstRow, gateInput, 0, count);
      Elementwise.relu(gateInput, length);
      Dense.apply(decoder.get(1), gateInput, 0, spare, 0, count);
      Elementwise.relu(spare, length);
      Dense.apply(decoder.get(2), spare, 0, corrections.of(edges.set().kind()), first, count);
    }
  }

  private record Incoming(
      EdgeSet set,
      EdgeStates before,
      EdgeStates.Reader gateTerm,
      EdgeStates.@Nullable Stored after) {}
}
