package rapnet.gnn.autodiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.gnn.Architecture;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.Tensor;
import rapnet.gnn.Units;
import rapnet.reference.RandomHierarchy;
import rapnet.reference.RandomInputs;
import rapnet.reference.ReferenceNetwork;

class TrainableRapnetTest {
  // Small enough that a difference seldom straddles the corner of a relu.
  private static final double STEP = 1e-7;

  @ParameterizedTest
  @CsvSource({"64,3,false", "64,3,true", "16,2,false", "16,4,true"})
  void outputsMatchTheReference(int width, int layers, boolean unitWeights) {
    RapnetWeights weights = RandomInputs.weights(new Architecture(width, layers, Units.GLOBAL));
    List<CompositeGraph> graphs =
        RandomHierarchy.of(unitWeights, 75, 21, 7, 3).graphs(Units.GLOBAL);
    double[] expected = outputs(new ReferenceNetwork(weights), graphs);
    double[] actual =
        outputs(Tape.notRecording(), weights, graphs).stream()
            .flatMapToDouble(v -> IntStream.range(0, v.rows()).mapToDouble(i -> v.value()[i]))
            .toArray();
    double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(actual).containsExactly(expected, within(5e-5 * largest));
  }

  /** The loss is a random combination of all outputs; each tensor moves in a random direction. */
  @ParameterizedTest
  @CsvSource({"64,3,false", "16,2,false", "16,3,true", "16,4,false"})
  void everyTensorsGradientMatchesCentralDifferences(int width, int layers, boolean unitWeights) {
    RapnetWeights weights = RandomInputs.weights(new Architecture(width, layers, Units.GLOBAL));
    List<CompositeGraph> graphs =
        RandomHierarchy.of(unitWeights, width > 16 ? 9 : 31, 6, 4, 3).graphs(Units.GLOBAL);
    ReferenceNetwork reference = new ReferenceNetwork(weights);
    Random random = new Random(8);
    double[] share = random.doubles(outputs(reference, graphs).length, -1, 1).toArray();
    float[] gradient = gradient(weights, graphs, share);
    int offset = 0;
    for (Map.Entry<String, Tensor> tensor : weights.parameters().tensors().entrySet()) {
      double[] values = reference.valuesOf(tensor.getValue());
      double[] centre = values.clone();
      double[] direction = random.doubles(values.length, -1, 1).toArray();
      double slope = 0;
      double square = 0;
      for (double along : direction) {
        double term = along * gradient[offset++];
        slope += term;
        square += term * term;
      }
      Arrays.setAll(values, i -> centre[i] + STEP * direction[i]);
      double[] above = outputs(reference, graphs);
      Arrays.setAll(values, i -> centre[i] - STEP * direction[i]);
      double[] below = outputs(reference, graphs);
      Arrays.setAll(values, i -> centre[i]);
      double difference =
          IntStream.range(0, share.length).mapToDouble(i -> share[i] * (above[i] - below[i])).sum();
      assertThat(square).as("%s has a gradient", tensor.getKey()).isPositive();
      assertThat(slope)
          .as(tensor.getKey())
          .isCloseTo(difference / (2 * STEP), within(1e-3 * Math.sqrt(square)));
    }
  }

  private static float[] gradient(
      RapnetWeights weights, List<CompositeGraph> graphs, double[] share) {
    Tape tape = Tape.recording();
    List<Variable> outputs = outputs(tape, weights, graphs);
    tape.onBackward(
        () -> {
          int next = 0;
          for (Variable output : outputs) {
            for (int i = 0; i < output.rows(); i++) {
              output.gradient()[i] += (float) share[next++];
            }
          }
        });
    return tape.gradient(Variable.result(1, new float[1]), weights.parameters());
  }

  private static List<Variable> outputs(
      Tape tape, RapnetWeights weights, List<CompositeGraph> graphs) {
    return new TrainableRapnet(tape, weights)
        .run(graphs).stream()
            .flatMap(pair -> Stream.of(pair.prolongation(), pair.restriction(), pair.coarse()))
            .toList();
  }

  private static double[] outputs(ReferenceNetwork network, List<CompositeGraph> graphs) {
    return network.run(graphs).stream()
        .flatMap(pair -> ReferenceNetwork.DECODED.stream().map(pair::get))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
