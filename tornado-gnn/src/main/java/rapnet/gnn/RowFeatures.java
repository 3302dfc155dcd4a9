package rapnet.gnn;

import rapnet.comm.Communicator;

/** The input of a network that reads one row at a time. It is formed in batches, and not stored. */
public interface RowFeatures {
  Communicator comm();

  /** The rows of this rank. */
  int rows();

  /** Writes those rows' features at the start of an array. Several threads may call it at once. */
  void write(int from, int to, float[] features);
}
