package rapnet.gnn;

import java.util.random.RandomGenerator;
import rapnet.fault.BadInputException;

/** The shape of the paper's network: the length of its states, its gated layers, and its units. */
public record Architecture(int width, int layers, Units units, Ablation ablation)
    implements NetworkShape {
  public static final String LABEL = "rapnet";
  public static final Architecture PAPER = new Architecture(64, 3, Units.GLOBAL);

  public Architecture {
    requireSize(width, layers, 2);
  }

  public Architecture(int width, int layers, Units units) {
    this(width, layers, units, Ablation.NONE);
  }

  @Override
  public String label() {
    return LABEL;
  }

  @Override
  public RapnetWeights zeros() {
    return RapnetWeights.zeros(this);
  }

  @Override
  public RapnetWeights initial(RandomGenerator random) {
    RapnetWeights weights = zeros();
    weights.parameters().randomise(random);
    weights.decoder().getLast().clear();
    return weights;
  }

  static void requireSize(int width, int layers, int fewestLayers) {
    if (width < 16 || width > 512 || width % 16 != 0) {
      throw new BadInputException("the width must be a multiple of 16 up to 512, not " + width);
    }
    if (layers < fewestLayers || layers > 16) {
      throw new BadInputException("a network has " + fewestLayers + " to 16 layers, not " + layers);
    }
  }
}
