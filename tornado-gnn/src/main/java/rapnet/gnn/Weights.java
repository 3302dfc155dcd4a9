package rapnet.gnn;

/** A network's layers, as views of its parameters. */
public sealed interface Weights permits RapnetWeights, GeneralWeights, StandardWeights {
  NetworkShape architecture();

  Parameters parameters();
}
