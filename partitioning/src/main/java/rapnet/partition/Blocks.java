package rapnet.partition;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.sparse.CsrMatrix;

/** Cuts the rows, in their order, into one block for each rank, with about equal weights. */
public final class Blocks {
  private static final int MOST_CAPPINGS = 8;

  private Blocks() {}

  /** What each owned row costs: its entries, and one for its place in the vectors. */
  public static long[] weights(CsrMatrix matrix) {
    long[] weight = new long[matrix.rows()];
    for (int row = 0; row < weight.length; row++) {
      weight[row] = matrix.rowLength(row) + 1L;
    }
    return weight;
  }

  /** Collective. The rank of each owned row. */
  public static int[] owners(Communicator comm, long[] weight) {
    long cap = share(comm, weight);
    long[] loads = comm.allGather(cappedSum(weight, cap));
    double ranksPerWeight = comm.size() / Math.max(1.0, (double) Arrays.stream(loads).sum());
    long before = Arrays.stream(loads, 0, comm.rank()).sum();
    int[] owner = new int[weight.length];
    for (int row = 0; row < owner.length; row++) {
      long own = Math.min(weight[row], cap);
      owner[row] = Math.min(comm.size() - 1, (int) ((before + own / 2.0) * ranksPerWeight));
      before += own;
    }
    return owner;
  }

  /**
   * Collective. The mean load of a rank, when every row's weight is capped at that mean. A row that
   * outweighs it then gets a rank of its own, and leaves no other rank idle.
   */
  static long share(Communicator comm, long[] weight) {
    long cap = Long.MAX_VALUE;
    for (int round = 0; round < MOST_CAPPINGS; round++) {
      long next = Math.ceilDiv(comm.reduce(cappedSum(weight, cap), Reduction.SUM), comm.size());
      if (next == cap) {
        break;
      }
      cap = next;
    }
    return cap;
  }

  private static long cappedSum(long[] weight, long cap) {
    long sum = 0;
    for (long each : weight) {
      sum += Math.min(each, cap);
    }
    return sum;
  }
}
