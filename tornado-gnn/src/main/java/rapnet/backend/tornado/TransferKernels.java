package rapnet.backend.tornado;

import static rapnet.backend.device.Device.NONE;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** Kernels that copy between a pool and a staging buffer of {@link Transfers}. */
public final class TransferKernels {
  // The places of the arguments. A launch copies COUNT elements of a transfer that begins at START
  // in the pool, after the FIRST elements that earlier launches copied.
  static final int COUNT = 0;
  static final int START = 1;
  static final int FIRST = 2;
  // A download may gather the rows that a list among the ints names, each of WIDTH elements.
  static final int ROWS = 3;
  static final int WIDTH = 4;
  static final int SIZE = 5;

  private TransferKernels() {}

  /** Writes to each pool without reading it, so that TornadoVM allocates it and uploads nothing. */
  public static void allocate(
      KernelContext context, IntArray ints, FloatArray floats, DoubleArray doubles) {
    ints.set(context.globalIdx, 0);
    floats.set(context.globalIdx, 0);
    doubles.set(context.globalIdx, 0);
  }

  public static void uploadInts(
      KernelContext context, IntArray pool, IntArray args, IntArray buffer) {
    int i = context.globalIdx;
    if (i < args.get(COUNT)) {
      pool.set(args.get(START) + args.get(FIRST) + i, buffer.get(i));
    }
  }

  static int indexInPool(IntArray ints, IntArray args, int i) {
    int element = args.get(FIRST) + i;
    if (args.get(ROWS) != NONE) {
      int width = args.get(WIDTH);
      int item = element / width;
      element += (ints.get(args.get(ROWS) + item) - item) * width;
    }
    return args.get(START) + element;
  }
}
