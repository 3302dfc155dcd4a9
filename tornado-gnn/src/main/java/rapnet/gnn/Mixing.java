package rapnet.gnn;

/**
 * Combines a level's newly encoded state with the state that the previous pair of levels left for
 * it. The result is {@code ofEncoded(encoded) + ofCarried(carried)}.
 */
public record Mixing(Linear ofEncoded, Linear ofCarried) {
  static Mixing in(Parameters parameters, String name, int width) {
    return new Mixing(
        parameters.linear(name + ".encoded", width, width),
        parameters.linear(name + ".carried", width, width));
  }
}
