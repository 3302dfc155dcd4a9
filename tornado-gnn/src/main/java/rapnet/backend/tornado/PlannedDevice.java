package rapnet.backend.tornado;

import static rapnet.backend.tornado.Plan.TASK;

import java.lang.foreign.MemorySegment;
import java.util.List;
import rapnet.backend.Backend;
import rapnet.backend.device.Device;
import rapnet.backend.device.SolveArguments;
import rapnet.comm.Segments;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * A device that TornadoVM drives. Its kernels share their argument arrays, so one runs at a time.
 */
final class PlannedDevice implements Device {
  private final Pools pools;
  private final Plan plan;
  private final Transfers transfers;
  private final IntArray args = new IntArray(SolveArguments.SIZE);
  private final DoubleArray coefficients =
      new DoubleArray(2 * SolveArguments.MOST_STEPS * Backend.BLOCK_COLUMNS);
  private final DoubleArray totals =
      new DoubleArray(SolveArguments.MOST_DOTS * Backend.BLOCK_COLUMNS);
  private final Plan.Launch rows;
  private final Plan.Launch hubs;
  private final Plan.Launch dots;
  private final Plan.Launch dense;
  private final Plan.Launch gate;

  PlannedDevice(TornadoDevice device, long bytes) {
    pools = Pools.sharing(bytes, device.getMaxAllocMemory());
    plan = new Plan(pools);
    transfers = new Transfers(plan, pools);
    IntArray ints = pools.ints();
    FloatArray floats = pools.floats();
    DoubleArray doubles = pools.doubles();
    rows =
        plan.add(
            List.of(args, coefficients),
            List.of(),
            (graph, context) ->
                graph.task(
                    TASK,
                    SolveKernels::fusedRows,
                    context,
                    ints,
                    floats,
                    doubles,
                    args,
                    coefficients));
    hubs =
        plan.add(
            List.of(args),
            List.of(),
            (graph, context) ->
                graph.task(TASK, SolveKernels::hubRows, context, ints, floats, doubles, args));
    dots =
        plan.add(
            List.of(args),
            List.of(totals),
            (graph, context) ->
                graph.task(TASK, SolveKernels::totalDots, context, doubles, args, totals));
    dense =
        plan.add(
            List.of(args),
            List.of(),
            (graph, context) ->
                graph.task(TASK, NetworkKernels::denseLayer, context, floats, args));
    gate =
        plan.add(
            List.of(args),
            List.of(),
            (graph, context) ->
                graph.task(TASK, NetworkKernels::gatedMessages, context, ints, floats, args));
    plan.start(device);
  }

  @Override
  public int capacity(Pool pool) {
    return pools.of(pool).getSize();
  }

  @Override
  public synchronized void write(Pool pool, int start, MemorySegment source) {
    transfers.write(pool, start, source);
  }

  @Override
  public synchronized void read(Pool pool, int start, int list, int width, MemorySegment target) {
    transfers.read(pool, start, list, width, target);
  }

  @Override
  public synchronized void launch(Kernel kernel, int groups, int[] arguments, double[] factors) {
    Segments.copy(MemorySegment.ofArray(arguments), args.getSegment());
    Segments.copy(MemorySegment.ofArray(factors), coefficients.getSegment());
    plan.run(
        switch (kernel) {
          case ROWS -> rows;
          case HUBS -> hubs;
          case DENSE -> dense;
          case GATE -> gate;
        },
        groups);
  }

  @Override
  public synchronized double[] total(int partialSums, int groups, int count, int columns) {
    args.set(SolveArguments.PARTIAL_SUMS, partialSums);
    args.set(SolveArguments.GROUP_COUNT, groups);
    args.set(SolveArguments.SHIFT, Integer.numberOfTrailingZeros(columns));
    plan.run(dots, count);
    return totals.toHeapArray();
  }

  @Override
  public Usage profile(Runnable work) {
    synchronized (this) {
      plan.startProfile();
    }
    work.run();
    synchronized (this) {
      return plan.endProfile();
    }
  }

  @Override
  public synchronized void close() {
    plan.close();
  }
}
