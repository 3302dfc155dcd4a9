package rapnet.model;

import rapnet.gnn.Weights;

/**
 * A trained network.
 *
 * @param name a shipped model's name, or the file that it came from
 * @param command the command line that trained it
 */
public record Model(String name, Weights weights, TrainedCycle cycle, String command) {}
