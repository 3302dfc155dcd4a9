package rapnet.gnn.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.gnn.Architecture;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.EdgeSet;
import rapnet.gnn.Linear;
import rapnet.gnn.RapnetWeights;
import rapnet.reference.RandomInputs;
import rapnet.reference.ReferenceNetwork;

class PiecewiseLinearTest {
  private static final int EDGES = 200;

  private final RapnetWeights weights = RandomInputs.weights(Architecture.PAPER);
  private final ReferenceNetwork reference = new ReferenceNetwork(weights);

  @ParameterizedTest
  @CsvSource({"FINE,-3,9", "COARSE,-1e6,1e6", "PROLONGATION,1,1", "RESTRICTION,-1e-20,0"})
  void lookUpMatchesDirectEvaluation(EdgeKind kind, float lowest, float highest) {
    EdgeSet edges = edges(kind, lowest, highest);
    double[][] states = reference.encode(edges);
    PiecewiseLinear encoded = PiecewiseLinear.encoding(weights.edgeEncoder(), edges);
    check(encoded, edges, states);

    // A first layer's update of the edges, e += relu(C e + constant).
    Linear gate = weights.layers().getFirst().gateEdge();
    float[] constants = gate.weight();
    for (double[] state : states) {
      double[] t = reference.affine(gate, state);
      Arrays.setAll(state, c -> state[c] + Math.max(0, t[c] + constants[5 + c]));
    }
    check(encoded.plus(encoded.then(gate).plus(constants, 5).relu()), edges, states);
  }

  /** Both ends, then values of all magnitudes between them, some of them repeated. */
  private static EdgeSet edges(EdgeKind kind, float lowest, float highest) {
    Random random = new Random(9);
    float[] value = new float[EDGES];
    value[1] = lowest;
    value[0] = highest;
    for (int i = 2; i < EDGES; i++) {
      float drawn = Math.scalb(lowest + (highest - lowest) * random.nextFloat(), -(i % 2) * i / 8);
      value[i] = i % 5 == 0 ? value[i - 1] : Math.clamp(drawn, lowest, highest);
    }
    return new EdgeSet(kind, new int[] {0, EDGES}, new int[EDGES], value);
  }

  private void check(PiecewiseLinear table, EdgeSet edges, double[][] expected) {
    int width = weights.width();
    float[] out = new float[(EDGES + 1) * width];
    table.evaluate(edges.value(), 0, 7, out, 1);
    table.evaluate(edges.value(), 7, EDGES - 7, out, 8);
    for (int edge = 0; edge < EDGES; edge++) {
      int start = (edge + 1) * width;
      assertThat(IntStream.range(start, start + width).mapToDouble(i -> out[i]).toArray())
          .as("at %s", edges.value()[edge])
          .containsExactly(expected[edge], within(1e-5 * (1 + Math.abs(edges.value()[edge]))));
    }
  }
}
