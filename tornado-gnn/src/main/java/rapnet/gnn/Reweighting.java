package rapnet.gnn;

/**
 * The general network's output for one level.
 *
 * @param damping for each owned row
 * @param factor for each local entry that joins two aggregates, and zero for the others
 */
public record Reweighting(float[] damping, float[] factor) {}
