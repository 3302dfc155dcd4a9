package rapnet.reference;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.gnn.EdgeBatch;
import rapnet.gnn.GatedLayer;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.Linear;
import rapnet.gnn.NodeFeatures;
import rapnet.gnn.Reweighting;
import rapnet.sparse.CsrMatrix;

/** The general network by its equations, in double precision on one rank, an edge at a time. */
public record ReferenceGeneral(GeneralWeights weights) {
  /** A random graph with a hub, empty rows and rows outside all aggregates; alike for any ranks. */
  public static LevelGraph graph(Communicator comm) {
    int size = 700;
    CsrMatrix whole =
        RandomInputs.matrix(new Random(3), size, size, row -> row == 77 ? 500 : row % 7);
    RowLayout rows = Spread.layout(comm, size, 1);
    DistributedMatrix matrix = Spread.matrix(whole, rows, rows);
    long[] node =
        IntStream.range(0, matrix.halo().index().size())
            .mapToLong(matrix.halo().index()::global)
            .toArray();
    long[] aggregate = Arrays.stream(node).map(at -> at % 11 - 1).toArray();
    double[] perGroup = IntStream.range(0, 10).mapToDouble(group -> 1 + group).toArray();
    return new LevelGraph(
        matrix,
        Arrays.stream(matrix.local().value()).map(value -> value < 0 ? value : value / 3).toArray(),
        Arrays.stream(node).mapToDouble(at -> (at == 77 ? 0.002 : 0.1) + at % 5 * 0.001).toArray(),
        Arrays.stream(node).mapToDouble(at -> 1 - at % 3 * 0.1).toArray(),
        aggregate,
        new LevelGraph.Aggregates(
            Arrays.stream(aggregate, 0, matrix.rows().owned()).mapToInt(at -> (int) at).toArray(),
            perGroup,
            perGroup,
            perGroup),
        1,
        2);
  }

  public Reweighting run(LevelGraph graph) {
    double[][] nodes = new double[graph.rows()][];
    float[] features = new float[NodeFeatures.COUNT];
    for (int row = 0; row < nodes.length; row++) {
      NodeFeatures.write(graph, row, row + 1, features);
      nodes[row] =
          affine(
              weights.nodeEncoder().getLast(),
              relu(affine(weights.nodeEncoder().getFirst(), widened(features))));
    }
    for (GatedLayer layer : weights.layers()) {
      double[][] before = nodes.clone();
      Arrays.setAll(nodes, row -> updated(layer, graph, before, row));
    }
    Reweighting output =
        new Reweighting(new float[nodes.length], new float[graph.matrix().local().entries()]);
    EdgeBatch edge = new EdgeBatch(1);
    for (int row = 0; row < nodes.length; row++) {
      output.damping()[row] =
          decode(weights.dampingOutput(), affine(weights.dampingHidden(), nodes[row]));
      double[] own = affine(weights.factorEnd(), nodes[row]);
      edge.forCrossings(
          graph,
          row,
          row + 1,
          count -> {
            if (count == 1) {
              double[] ends = sum(own, affine(weights.factorEnd(), nodes[edge.source()[0]]));
              output.factor()[edge.entry()[0]] =
                  decode(
                      weights.factorOutput(),
                      sum(ends, affine(weights.factorEdge(), widened(edge.features()))));
            }
          });
    }
    return output;
  }

  private static double[] updated(GatedLayer layer, LevelGraph graph, double[][] nodes, int row) {
    double[] gates = new double[nodes[row].length];
    double[] messages = new double[gates.length];
    EdgeBatch edge = new EdgeBatch(1);
    edge.forNeighbours(
        graph,
        row,
        row + 1,
        count -> {
          if (count == 1) {
            double[] other = nodes[edge.source()[0]];
            double[] ends =
                sum(affine(layer.gateTarget(), nodes[row]), affine(layer.gateSource(), other));
            double[] t = sum(ends, affine(layer.gateEdge(), widened(edge.features())));
            double[] message = affine(layer.message(), other);
            for (int c = 0; c < t.length; c++) {
              gates[c] += 1 / (1 + Math.exp(-t[c]));
              messages[c] += message[c] / (1 + Math.exp(-t[c]));
            }
          }
        });
    Arrays.setAll(messages, c -> messages[c] / (gates[c] + 1e-6));
    return sum(nodes[row], relu(sum(affine(layer.self(), nodes[row]), messages)));
  }

  private static float decode(Linear last, double[] hidden) {
    double output = affine(last, relu(hidden))[0];
    return (float) (1 + 0.98 * output / (1 + Math.abs(output)));
  }

  private static double[] affine(Linear layer, double[] x) {
    double[] y = widened(layer.bias());
    for (int at = 0; at < layer.weight().length; at++) {
      y[at % y.length] += x[at / y.length] * layer.weight()[at];
    }
    return y;
  }

  private static double[] relu(double[] x) {
    return Arrays.stream(x).map(value -> Math.max(0, value)).toArray();
  }

  private static double[] sum(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] + y[i]).toArray();
  }

  private static double[] widened(float[] x) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i]).toArray();
  }
}
