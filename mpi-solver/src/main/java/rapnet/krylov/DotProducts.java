package rapnet.krylov;

import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;

/** Numbered dot products of every column, several of which share one reduction. */
public final class DotProducts {
  private final Workspace work;
  private final Communicator comm;
  private final int columns;
  private final double[] sums;
  private final double[] message;

  public DotProducts(Workspace work, Communicator comm, int slots) {
    this.work = work;
    this.comm = comm;
    columns = work.columns();
    sums = new double[slots * columns];
    message = new double[sums.length + 1];
  }

  /** Puts this rank's part of a product in a slot. */
  public void add(int slot, Vector x, Vector y) {
    work.localDot(x, y, sums, slot * columns);
  }

  /** Collective. Sums a run of slots over the ranks. */
  public void reduce(int fromSlot, int toSlot) {
    reduceWith(fromSlot, toSlot, 0);
  }

  /** Collective. As {@link #reduce}, and returns the sum of one more number that rides along. */
  public double reduceWith(int fromSlot, int toSlot, double rider) {
    work.flush();
    int length = (toSlot - fromSlot) * columns;
    System.arraycopy(sums, fromSlot * columns, message, 0, length);
    message[length] = rider;
    comm.allReduce(message, length + 1, Reduction.SUM);
    System.arraycopy(message, 0, sums, fromSlot * columns, length);
    return message[length];
  }

  public double get(int slot, int column) {
    return sums[slot * columns + column];
  }
}
