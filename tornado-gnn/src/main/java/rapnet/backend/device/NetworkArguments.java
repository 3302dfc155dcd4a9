package rapnet.backend.device;

/** The index of each argument of the network's kernels. All tables lie in the pool of floats. */
public final class NetworkArguments {
  /** A work-group of {@code DENSE} gives this many outputs of {@link #TILE_ROWS} rows. */
  public static final int TILE = 16;

  public static final int TILE_ROWS = 4 * TILE;

  // DENSE computes out = in W + bias. It may add that to the old output, and may apply a relu.
  public static final int ROWS = 0;
  public static final int INPUTS = 1;
  public static final int OUTPUTS = 2;
  public static final int WEIGHT = 3;
  public static final int BIAS = 4;
  public static final int IN = 5;
  public static final int IN_STRIDE = 6;
  public static final int OUT = 7;
  public static final int OUT_STRIDE = 8;
  public static final int ADDS = 9;
  public static final int RECTIFIES = 10;

  // In GATE, a thread serves one channel of one node, over those of its edges that lie between
  // FIRST_EDGE and END_EDGE. The rows of targets, sources and sums are laid out as in
  // rapnet.gnn.kernel.Messages.
  public static final int NODES = 0;
  public static final int WIDTH = 1;
  public static final int ROW_STARTS = 2;
  public static final int FIRST_EDGE = 3;
  public static final int END_EDGE = 4;

  /** This is {@link Device#NONE} if the host has gathered a source row for each edge, in order. */
  public static final int SOURCE_OF_EDGE = 5;

  public static final int EDGE_TERMS = 6;
  public static final int TARGETS = 7;
  public static final int SOURCES = 8;
  public static final int SUMS = 9;

  /** This is one if an earlier launch has left partial sums for these nodes, and otherwise zero. */
  public static final int CONTINUES = 10;

  /** The table that takes the relu of the gates' inputs, or {@link Device#NONE}. */
  public static final int EDGE_STATES = 11;

  public static final int ADDS_TO_EDGES = 12;

  /**
   * The node states to update, or {@link Device#NONE} if more edges follow or nodes stay the same.
   */
  public static final int NODE_STATES = 13;

  public static final int SIZE = 14;

  private NetworkArguments() {}
}
