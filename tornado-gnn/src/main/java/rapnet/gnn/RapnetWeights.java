package rapnet.gnn;

import java.util.List;
import java.util.stream.IntStream;

/** The layers of RAPNet, as views of its parameters. All pairs of levels share them. */
public record RapnetWeights(
    Architecture architecture,
    Parameters parameters,
    List<Linear> nodeEncoder,
    List<Linear> edgeEncoder,
    Mixing nodeMixing,
    Mixing edgeMixing,
    List<GatedLayer> layers,
    List<Linear> decoder)
    implements Weights {

  /** One-hot: fine, coarse. */
  public static final int NODE_FEATURES = 2;

  /** The value, then the {@link EdgeKind} one-hot. */
  public static final int EDGE_FEATURES = 5;

  static RapnetWeights zeros(Architecture architecture) {
    Parameters parameters = new Parameters();
    int width = architecture.width();
    return new RapnetWeights(
        architecture,
        parameters,
        parameters.perceptron("node_encoder", NODE_FEATURES, width, width, width),
        parameters.perceptron("edge_encoder", EDGE_FEATURES, width, width, width),
        Mixing.in(parameters, "node_mixing", width),
        Mixing.in(parameters, "edge_mixing", width),
        IntStream.range(0, architecture.layers())
            .mapToObj(layer -> GatedLayer.in(parameters, "layers." + layer, width, width))
            .toList(),
        parameters.perceptron("decoder", width, width, width, 1));
  }

  /** The features of a fine node, then those of a coarse one. */
  public static float[] nodeFeatures() {
    return new float[] {1, 0, 0, 1};
  }

  public int width() {
    return architecture.width();
  }
}
