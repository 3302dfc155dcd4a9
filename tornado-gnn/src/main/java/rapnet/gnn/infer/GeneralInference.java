package rapnet.gnn.infer;

import java.util.Arrays;
import java.util.List;
import rapnet.dist.Halo;
import rapnet.gnn.EdgeBatch;
import rapnet.gnn.GatedLayer;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.NodeFeatures;
import rapnet.gnn.Reweighting;
import rapnet.gnn.kernel.Dense;
import rapnet.gnn.kernel.Elementwise;
import rapnet.gnn.kernel.Messages;
import rapnet.sparse.LocalSize;
import rapnet.threads.Workers;

/**
 * Runs the general network on each level. Only the nodes' states are stored. An edge's features and
 * terms are computed in small batches, in the cache, when they are needed.
 */
final class GeneralInference {
  private static final int NODES = 64;
  private static final int EDGES = 128;
  private static final int ROWS_A_TASK = 8 * NODES;

  private final Workers workers;
  private final GeneralWeights weights;
  private final int width;
  private final Buffers[] buffers;
  private final float[] states;
  private final float[] sources;

  /** One thread's scratch arrays. */
  private record Buffers(
      EdgeBatch edges, float[] targets, float[] sums, float[] first, float[] second) {}

  @FunctionalInterface
  private interface Chunk {
    void run(int from, int to, Buffers mine);
  }

  /** {@code mostNodes} counts ghosts too. */
  GeneralInference(Workers workers, GeneralWeights weights, int mostNodes) {
    this.workers = workers;
    this.weights = weights;
    width = weights.width();
    sources = new float[LocalSize.of(2L * mostNodes * width, "node state values")];
    states = new float[mostNodes * width];
    buffers = new Buffers[workers.threads()];
    Arrays.setAll(
        buffers,
        _ ->
            new Buffers(
                new EdgeBatch(EDGES),
                new float[2 * NODES * width],
                new float[2 * NODES * width],
                new float[EDGES * width],
                new float[EDGES * width]));
  }

  /** Collective. */
  Reweighting run(LevelGraph graph) {
    Reweighting output =
        new Reweighting(new float[graph.rows()], new float[graph.matrix().local().entries()]);
    List<GatedLayer> layers = weights.layers();
    for (int depth = 0; depth < layers.size(); depth++) {
      GatedLayer layer = layers.get(depth);
      boolean first = depth == 0;
      boolean last = depth == layers.size() - 1;
      inChunks(
          graph,
          (from, to, mine) -> {
            if (first) {
              encode(graph, from, to, mine);
            }
            layer.sourceTerms(states, from, sources, from, to - from);
          });
      fillGhosts(graph.matrix().halo(), sources, 2 * width);
      inChunks(
          graph,
          (from, to, mine) -> {
            update(layer, graph, from, to, mine);
            if (last) {
              decodeRows(from, to, output.damping(), mine);
            }
          });
    }
    fillGhosts(graph.matrix().halo(), states, width);
    inChunks(graph, (from, to, mine) -> decodeEdges(graph, from, to, output.factor(), mine));
    return output;
  }

  private void encode(LevelGraph graph, int from, int to, Buffers mine) {
    int count = to - from;
    NodeFeatures.write(graph, from, to, mine.first());
    Dense.apply(weights.nodeEncoder().getFirst(), mine.first(), 0, mine.second(), 0, count);
    Elementwise.relu(mine.second(), count * width);
    Dense.apply(weights.nodeEncoder().getLast(), mine.second(), 0, states, from, count);
  }

  private void update(GatedLayer layer, LevelGraph graph, int from, int to, Buffers mine) {
    EdgeBatch edges = mine.edges();
    layer.targetTerms(states, from, mine.targets(), to - from);
    Arrays.fill(mine.sums(), 0);
    edges.forNeighbours(
        graph,
        from,
        to,
        count -> {
          Messages messages = new Messages(width, count, edges.target(), edges.source(), 0);
          messages.sumEnds(
              layer.gateEdge(),
              edges.features(),
              mine.targets(),
              0,
              sources,
              2 * width,
              mine.first());
          Elementwise.sigmoid(mine.first(), mine.second(), count * width);
          messages.aggregate(mine.second(), sources, mine.sums());
        });
    Messages.average(width, to - from, mine.targets(), mine.sums(), mine.first());
    Elementwise.addRelu(mine.first(), states, from * width, (to - from) * width);
  }

  /** Computes the dampings, and replaces each node's state by its term in the edge factors. */
  private void decodeRows(int from, int to, float[] damping, Buffers mine) {
    int count = to - from;
    Dense.apply(weights.dampingHidden(), states, from, mine.first(), 0, count);
    Elementwise.relu(mine.first(), count * width);
    Dense.apply(weights.dampingOutput(), mine.first(), 0, damping, from, count);
    for (int row = from; row < to; row++) {
      damping[row] = GeneralWeights.bounded(damping[row]);
    }
    Dense.apply(weights.factorEnd(), states, from, mine.first(), 0, count);
    System.arraycopy(mine.first(), 0, states, from * width, count * width);
  }

  private void decodeEdges(LevelGraph graph, int from, int to, float[] factor, Buffers mine) {
    EdgeBatch edges = mine.edges();
    edges.forCrossings(
        graph,
        from,
        to,
        count -> {
          new Messages(width, count, edges.target(), edges.source(), 0)
              .sumEnds(
                  weights.factorEdge(),
                  edges.features(),
                  states,
                  from,
                  states,
                  width,
                  mine.first());
          Elementwise.relu(mine.first(), count * width);
          Dense.apply(weights.factorOutput(), mine.first(), 0, mine.second(), 0, count);
          for (int edge = 0; edge < count; edge++) {
            factor[edges.entry()[edge]] = GeneralWeights.bounded(mine.second()[edge]);
          }
        });
  }

  private void inChunks(LevelGraph graph, Chunk body) {
    workers.forEachBlock(
        graph.rows(),
        ROWS_A_TASK,
        (first, end, worker) -> {
          for (int from = first; from < end; from += NODES) {
            body.run(from, Math.min(end, from + NODES), buffers[worker]);
          }
        });
  }

  /** Collective. */
  private static void fillGhosts(Halo halo, float[] table, int rowLength) {
    int[] shared = halo.shared();
    float[] outgoing = new float[shared.length * rowLength];
    for (int i = 0; i < shared.length; i++) {
      System.arraycopy(table, shared[i] * rowLength, outgoing, i * rowLength, rowLength);
    }
    float[] ghosts = halo.toGhosts().send(outgoing, rowLength);
    System.arraycopy(ghosts, 0, table, halo.index().owned() * rowLength, ghosts.length);
  }
}
