package rapnet.backend.tornado;

import static rapnet.backend.tornado.Plan.TASK;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import rapnet.backend.device.Device;
import rapnet.backend.device.Device.Pool;
import rapnet.comm.Segments;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/**
 * Moves data to and from the pools. TornadoVM transfers only whole arrays, so there are arrays of
 * several sizes, and a transfer takes the smallest that carries it in two trips.
 */
final class Ferries {
  private static final int[] SIZES = {1 << 6, 1 << 9, 1 << 12, 1 << 15, 1 << 18};

  private final Plan plan;
  private final IntArray args = new IntArray(FerryKernels.SIZE);
  private final Map<Pool, List<Ferry>> inward = new EnumMap<>(Pool.class);
  private final Map<Pool, List<Ferry>> outward = new EnumMap<>(Pool.class);

  private record Ferry(TornadoNativeArray load, Plan.Launch launch) {}

  Ferries(Plan plan, Pools pools) {
    this.plan = plan;
    for (int size : SIZES) {
      addInward(pools, size);
      addOutward(pools, size);
    }
  }

  void write(Pool pool, int start, MemorySegment source) {
    int length = Math.toIntExact(source.byteSize() / pool.bytes());
    Ferry ferry = choose(inward, pool, length);
    args.set(FerryKernels.START, start);
    for (long first = 0; first < length; first += ferry.load().getSize()) {
      long count = Math.min(ferry.load().getSize(), length - first);
      Segments.copy(
          source, first * pool.bytes(), ferry.load().getSegment(), 0, count * pool.bytes());
      cross(ferry, first, count);
    }
  }

  void read(Pool pool, int start, int rows, int width, MemorySegment target) {
    int length = Math.toIntExact(target.byteSize() / pool.bytes());
    Ferry ferry = choose(outward, pool, length);
    args.set(FerryKernels.START, start);
    args.set(FerryKernels.ROWS, rows);
    args.set(FerryKernels.WIDTH, width);
    for (long first = 0; first < length; first += ferry.load().getSize()) {
      long count = Math.min(ferry.load().getSize(), length - first);
      cross(ferry, first, count);
      Segments.copy(
          ferry.load().getSegment(), 0, target, first * pool.bytes(), count * pool.bytes());
    }
  }

  private void cross(Ferry ferry, long first, long count) {
    args.set(FerryKernels.FIRST, (int) first);
    args.set(FerryKernels.COUNT, (int) count);
    plan.run(ferry.launch(), (int) Math.ceilDiv(count, Device.GROUP));
  }

  private static Ferry choose(Map<Pool, List<Ferry>> fleet, Pool pool, int length) {
    List<Ferry> ferries = Objects.requireNonNull(fleet.get(pool));
    for (Ferry ferry : ferries) {
      if (2 * ferry.load().getSize() >= length) {
        return ferry;
      }
    }
    return ferries.getLast();
  }

  private void addInward(Pools pools, int size) {
    IntArray ints = new IntArray(size);
    FloatArray floats = new FloatArray(size);
    DoubleArray doubles = new DoubleArray(size);
    enlist(
        inward,
        Pool.INTS,
        ints,
        plan.add(
            List.of(args, ints),
            List.of(),
            (graph, context) ->
                graph.task(TASK, FerryKernels::intsIn, context, pools.ints(), args, ints)));
    enlist(
        inward,
        Pool.FLOATS,
        floats,
        plan.add(
            List.of(args, floats),
            List.of(),
            (graph, context) ->
                graph.task(TASK, FerryKernels::floatsIn, context, pools.floats(), args, floats)));
    enlist(
        inward,
        Pool.DOUBLES,
        doubles,
        plan.add(
            List.of(args, doubles),
            List.of(),
            (graph, context) ->
                graph.task(
                    TASK, FerryKernels::doublesIn, context, pools.doubles(), args, doubles)));
  }

  private void addOutward(Pools pools, int size) {
    FloatArray floats = new FloatArray(size);
    DoubleArray doubles = new DoubleArray(size);
    enlist(
        outward,
        Pool.FLOATS,
        floats,
        plan.add(
            List.of(args),
            List.of(floats),
            (graph, context) ->
                graph.task(
                    TASK,
                    FerryKernels::floatsOut,
                    context,
                    pools.ints(),
                    pools.floats(),
                    args,
                    floats)));
    enlist(
        outward,
        Pool.DOUBLES,
        doubles,
        plan.add(
            List.of(args),
            List.of(doubles),
            (graph, context) ->
                graph.task(
                    TASK,
                    FerryKernels::doublesOut,
                    context,
                    pools.ints(),
                    pools.doubles(),
                    args,
                    doubles)));
  }

  private static void enlist(
      Map<Pool, List<Ferry>> fleet, Pool pool, TornadoNativeArray load, Plan.Launch launch) {
    fleet.computeIfAbsent(pool, _ -> new ArrayList<>()).add(new Ferry(load, launch));
  }
}
