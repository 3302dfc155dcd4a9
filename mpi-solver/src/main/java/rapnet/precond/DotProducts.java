package rapnet.precond;

import java.util.function.ObjIntConsumer;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.RowLayout;
import rapnet.dist.SubgroupSum;

/** Dot products of every column, kept in numbered slots so that several share one reduction. */
public final class DotProducts {
  private final Workspace work;
  private final ObjIntConsumer<double[]> summation;
  private final int columns;
  private final double[] sums;
  private final double[] message;

  public DotProducts(Workspace work, Communicator comm, int slots) {
    this(work, slots, (values, count) -> comm.allReduce(values, count, Reduction.SUM));
  }

  /** Reduces only among the ranks that own rows of the layout. The other ranks get zero. */
  public static DotProducts among(Workspace work, RowLayout layout, int slots) {
    return layout.holders().length == layout.comm().size()
        ? new DotProducts(work, layout.comm(), slots)
        : new DotProducts(
            work, slots, new SubgroupSum(layout, slots * work.columns() + 1, work::open)::sum);
  }

  private DotProducts(Workspace work, int slots, ObjIntConsumer<double[]> summation) {
    this.work = work;
    this.summation = summation;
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

  /**
   * Collective. As {@link #reduce}, and returns the sum of one more number that shares the
   * reduction.
   */
  public double reduceWith(int fromSlot, int toSlot, double extra) {
    work.flush();
    int length = (toSlot - fromSlot) * columns;
    System.arraycopy(sums, fromSlot * columns, message, 0, length);
    message[length] = extra;
    summation.accept(message, length + 1);
    System.arraycopy(message, 0, sums, fromSlot * columns, length);
    return message[length];
  }

  public double get(int slot, int column) {
    return sums[slot * columns + column];
  }
}
