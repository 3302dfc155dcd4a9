package rapnet.gnn;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The layers of the general network, which runs on each level by itself. Edges have no states: the
 * gates read their features. With {@code h} the states that the gated layers leave:
 *
 * <pre>
 * damping_i = bounded(dampingOutput relu(dampingHidden h_i))
 * factor_ij = bounded(factorOutput relu(factorEnd h_i + factorEnd h_j + factorEdge e_ij))
 * </pre>
 */
public record GeneralWeights(
    GeneralArchitecture architecture,
    Parameters parameters,
    List<Linear> nodeEncoder,
    List<GatedLayer> layers,
    Linear dampingHidden,
    Linear factorEnd,
    Linear factorEdge,
    Linear dampingOutput,
    Linear factorOutput)
    implements Weights {

  /** How far an output can move from one. The rest is a margin that rounding cannot cross. */
  private static final float REACH = 0.98f;

  static GeneralWeights zeros(GeneralArchitecture architecture) {
    Parameters parameters = new Parameters();
    int width = architecture.width();
    return new GeneralWeights(
        architecture,
        parameters,
        parameters.perceptron("node_encoder", NodeFeatures.COUNT, width, width),
        IntStream.range(0, architecture.layers())
            .mapToObj(
                layer -> GatedLayer.in(parameters, "layers." + layer, width, EdgeBatch.FEATURES))
            .toList(),
        parameters.linear("damping.hidden", width, width),
        parameters.linear("factor.end", width, width),
        parameters.linear("factor.edge", EdgeBatch.FEATURES, width),
        parameters.linear("output.damping", width, 1),
        parameters.linear("output.factor", width, 1));
  }

  /** Strictly between 0 and 2, even if the network overflowed; one at zero. */
  public static float bounded(float output) {
    return Float.isFinite(output) ? 1 + REACH * (output / (1 + Math.abs(output))) : 1;
  }

  /** The derivative of {@link #bounded}. */
  public static float boundedSlope(float output) {
    float divisor = 1 + Math.abs(output);
    return REACH / (divisor * divisor);
  }

  /** Makes every damping and factor one: plain aggregation with l1-Jacobi. */
  public void zeroOutput() {
    for (Linear last : List.of(dampingOutput, factorOutput)) {
      Arrays.fill(last.weight(), 0);
      Arrays.fill(last.bias(), 0);
    }
  }

  public int width() {
    return architecture.width();
  }
}
