package rapnet.gnn;

import java.util.random.RandomGenerator;

/** Which network, and how large. */
public sealed interface NetworkShape
    permits Architecture, GeneralArchitecture, StandardArchitecture {
  /** The architecture's name in files and options. */
  String label();

  /** The length of a state. */
  int width();

  /** The number of gated or hidden layers. */
  int layers();

  Weights zeros();

  /**
   * Random weights whose output is zero, so that training starts from the uncorrected hierarchy.
   */
  Weights initial(RandomGenerator random);
}
