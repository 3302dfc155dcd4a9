package rapnet.comm;

/** A group of ranks, like an MPI communicator. One thread of each rank uses it at a time. */
public interface Communicator extends AutoCloseable {
  int rank();

  int size();

  /** The name that reports give this transport. */
  String transport();

  /** Collective. Combines the first {@code count} values in place; all ranks get the same bits. */
  void allReduce(double[] values, int count, Reduction reduction);

  /** Collective. Combines the first {@code count} values in place. */
  void allReduce(long[] values, int count, Reduction reduction);

  /** Collective. Every rank's value, in rank order. */
  default long[] allGather(long value) {
    long[] all = new long[size()];
    all[rank()] = value;
    allReduce(all, all.length, Reduction.SUM);
    return all;
  }

  /** Collective. Tells each rank who will send to it, and how many items. */
  Peers findSenders(Peers destinations);

  /** Not collective, but the peers must open the matching channel. */
  Channel open(Peers destinations, Peers senders, int bytesPerItem);

  /** Collective. The ranks that pass the same non-negative colour, in their present order. */
  Communicator split(int colour);

  /** Not collective. Ends every rank, for a failure that the others cannot be told about. */
  void abort(int status);

  /** Collective. Closing the first communicator of a process also shuts its transport down. */
  @Override
  void close();

  /** Collective. */
  default long reduce(long value, Reduction reduction) {
    long[] values = {value};
    allReduce(values, 1, reduction);
    return values[0];
  }

  /** Collective. */
  default double reduce(double value, Reduction reduction) {
    double[] values = {value};
    allReduce(values, 1, reduction);
    return values[0];
  }

  /** Collective. Whether the condition holds on at least one rank. */
  default boolean any(boolean condition) {
    return reduce(condition ? 1L : 0L, Reduction.MAX) == 1;
  }
}
