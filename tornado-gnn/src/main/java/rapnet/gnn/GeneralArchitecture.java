package rapnet.gnn;

import java.util.random.RandomGenerator;

/** The shape of the general network. Its inputs are ratios, so it serves matrices of any family. */
public record GeneralArchitecture(int width, int layers) implements NetworkShape {
  public static final String LABEL = "general";
  public static final GeneralArchitecture SMALL = new GeneralArchitecture(16, 1);

  public GeneralArchitecture {
    Architecture.requireSize(width, layers, 1);
  }

  @Override
  public String label() {
    return LABEL;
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
