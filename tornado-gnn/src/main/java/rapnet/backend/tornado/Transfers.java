package rapnet.backend.tornado;

import static rapnet.backend.tornado.Plan.TASK;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import rapnet.backend.device.Device;
import rapnet.backend.device.Device.Pool;
import rapnet.comm.Segments;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.common.TornadoFunctions.Task4;
import uk.ac.manchester.tornado.api.common.TornadoFunctions.Task5;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/**
 * Copies data between the host and the pools, through staging buffers. TornadoVM transfers only
 * whole arrays, so there are buffers of several sizes, and a transfer takes the smallest that needs
 * no more than two launches.
 */
final class Transfers {
  private static final int[] SIZES = {1 << 6, 1 << 9, 1 << 12, 1 << 15, 1 << 18};

  private final Plan plan;
  private final IntArray args = new IntArray(TransferKernels.SIZE);
  private final List<Staging> uploads = new ArrayList<>();
  private final List<Staging> downloads = new ArrayList<>();

  /** A staging buffer, and the launch that copies between it and its pool. */
  private record Staging(Pool pool, TornadoNativeArray buffer, Plan.Launch launch) {}

  Transfers(Plan plan, Pools pools) {
    this.plan = plan;
    IntArray ints = pools.ints();
    FloatArray floats = pools.floats();
    DoubleArray doubles = pools.doubles();
    for (int size : SIZES) {
      addUpload(Pool.INTS, ints, new IntArray(size), TransferKernels::uploadInts);
      addUpload(Pool.FLOATS, floats, new FloatArray(size), FloatTransferKernels::upload);
      addUpload(Pool.DOUBLES, doubles, new DoubleArray(size), DoubleTransferKernels::upload);
      addDownload(Pool.FLOATS, ints, floats, new FloatArray(size), FloatTransferKernels::download);
      addDownload(
          Pool.DOUBLES, ints, doubles, new DoubleArray(size), DoubleTransferKernels::download);
    }
  }

  void write(Pool pool, int start, MemorySegment source) {
    int length = Math.toIntExact(source.byteSize() / pool.bytes());
    Staging staging = choose(uploads, pool, length);
    TornadoNativeArray buffer = staging.buffer();
    args.set(TransferKernels.START, start);
    for (long first = 0; first < length; first += buffer.getSize()) {
      long count = Math.min(buffer.getSize(), length - first);
      Segments.copy(source, first * pool.bytes(), buffer.getSegment(), 0, count * pool.bytes());
      launch(staging, first, count);
    }
  }

  void read(Pool pool, int start, int rows, int width, MemorySegment target) {
    int length = Math.toIntExact(target.byteSize() / pool.bytes());
    Staging staging = choose(downloads, pool, length);
    TornadoNativeArray buffer = staging.buffer();
    args.set(TransferKernels.START, start);
    args.set(TransferKernels.ROWS, rows);
    args.set(TransferKernels.WIDTH, width);
    for (long first = 0; first < length; first += buffer.getSize()) {
      long count = Math.min(buffer.getSize(), length - first);
      launch(staging, first, count);
      Segments.copy(buffer.getSegment(), 0, target, first * pool.bytes(), count * pool.bytes());
    }
  }

  private void launch(Staging staging, long first, long count) {
    args.set(TransferKernels.FIRST, (int) first);
    args.set(TransferKernels.COUNT, (int) count);
    plan.run(staging.launch(), (int) Math.ceilDiv(count, Device.GROUP));
  }

  private static Staging choose(List<Staging> all, Pool pool, int length) {
    int needed = Math.min(Math.ceilDiv(length, 2), SIZES[SIZES.length - 1]);
    for (Staging staging : all) {
      if (staging.pool() == pool && staging.buffer().getSize() >= needed) {
        return staging;
      }
    }
    throw new IllegalArgumentException("no staging buffer for " + pool);
  }

  private <A extends TornadoNativeArray> void addUpload(
      Pool pool, A array, A buffer, Task4<KernelContext, A, IntArray, A> kernel) {
    Plan.Launch launch =
        plan.add(
            List.of(args, buffer),
            List.of(),
            (graph, context) -> graph.task(TASK, kernel, context, array, args, buffer));
    uploads.add(new Staging(pool, buffer, launch));
  }

  private <A extends TornadoNativeArray> void addDownload(
      Pool pool,
      IntArray ints,
      A array,
      A buffer,
      Task5<KernelContext, IntArray, A, IntArray, A> kernel) {
    Plan.Launch launch =
        plan.add(
            List.of(args),
            List.of(buffer),
            (graph, context) -> graph.task(TASK, kernel, context, ints, array, args, buffer));
    downloads.add(new Staging(pool, buffer, launch));
  }
}
