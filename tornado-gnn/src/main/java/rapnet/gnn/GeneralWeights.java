package rapnet.gnn;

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

  /** An output differs from one by less than this, so that rounding cannot take it to 0 or 2. */
  private static final float MOST_CHANGE = 0.98f;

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

  /** Maps zero to one, and every other output, even an overflow, strictly between 0 and 2. */
  public static float bounded(float output) {
    return Float.isFinite(output) ? 1 + MOST_CHANGE * (output / (1 + Math.abs(output))) : 1;
  }

  /** The derivative of {@link #bounded}. */
  public static float boundedSlope(float output) {
    float divisor = 1 + Math.abs(output);
    return MOST_CHANGE / (divisor * divisor);
  }

  /** Makes every damping and factor one: plain aggregation with l1-Jacobi. */
  public void zeroOutput() {
    dampingOutput.clear();
    factorOutput.clear();
  }

  public int width() {
    return architecture.width();
  }
}
