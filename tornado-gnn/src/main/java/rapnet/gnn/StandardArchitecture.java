package rapnet.gnn;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The shape of the standard hierarchy's network: a perceptron that reads ratios about one row and
 * its neighbours.
 *
 * @param layers the hidden ones
 */
public record StandardArchitecture(int width, int layers) implements NetworkShape {
  public static final String LABEL = "standard";
  public static final int FEATURES = 29;
  public static final int OUTPUTS = 8;
  public static final StandardArchitecture SMALL = new StandardArchitecture(16, 2);

  public StandardArchitecture {
    Architecture.requireSize(width, layers, 1);
  }

  @Override
  public String label() {
    return LABEL;
  }

  @Override
  public StandardWeights zeros() {
    int[] widths = new int[layers + 2];
    Arrays.fill(widths, width);
    widths[0] = FEATURES;
    widths[layers + 1] = OUTPUTS;
    Parameters parameters = new Parameters();
    return new StandardWeights(this, parameters, parameters.perceptron("rows", widths));
  }

  @Override
  public StandardWeights initial(RandomGenerator random) {
    StandardWeights weights = zeros();
    weights.parameters().randomise(random);
    weights.perceptron().getLast().clear();
    return weights;
  }
}
