package rapnet.gnn;

import java.util.List;

/** The layers of the standard hierarchy's network, with a relu between each two. */
public record StandardWeights(
    StandardArchitecture architecture, Parameters parameters, List<Linear> perceptron)
    implements Weights {}
