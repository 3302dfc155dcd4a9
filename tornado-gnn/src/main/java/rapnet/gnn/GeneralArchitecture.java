package rapnet.gnn;

import java.util.random.RandomGenerator;

/** The shape of the network that reads ratios, and so serves matrices of any family. */
public record GeneralArchitecture(int width, int layers) implements NetworkShape {
  public static final String LABEL = "general";
  public static final GeneralArchitecture SMALL = new GeneralArchitecture(16, 1);

  public GeneralArchitecture {
    Architecture.requireSize(width, layers, 1);
  }

  @Override
  public GeneralWeights zeros() {
    return GeneralWeights.zeros(this);
  }

  @Override
  public GeneralWeights initial(RandomGenerator random) {
    GeneralWeights weights = zeros();
    weights.parameters().randomise(random);
    weights.zeroOutput();
    return weights;
  }
}
