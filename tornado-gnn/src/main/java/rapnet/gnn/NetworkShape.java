package rapnet.gnn;

import java.util.random.RandomGenerator;

/** Which network, and how large. */
public sealed interface NetworkShape permits Architecture, GeneralArchitecture {
  /** The length of a state. */
  int width();

  /** The number of gated layers. */
  int layers();

  Weights zeros();

  /** Random weights whose output is zero, so that training starts from plain aggregation. */
  Weights initial(RandomGenerator random);
}
