package rapnet.backend.tornado;

import static rapnet.backend.tornado.TransferKernels.COUNT;
import static rapnet.backend.tornado.TransferKernels.FIRST;
import static rapnet.backend.tornado.TransferKernels.START;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** The {@link TransferKernels} in double precision. */
public final class DoubleTransferKernels {
  private DoubleTransferKernels() {}

  public static void upload(
      KernelContext context, DoubleArray pool, IntArray args, DoubleArray buffer) {
    int i = context.globalIdx;
    if (i < args.get(COUNT)) {
      pool.set(args.get(START) + args.get(FIRST) + i, buffer.get(i));
    }
  }

  public static void download(
      KernelContext context, IntArray ints, DoubleArray pool, IntArray args, DoubleArray buffer) {
    int i = context.globalIdx;
    if (i < args.get(COUNT)) {
      buffer.set(i, pool.get(TransferKernels.indexInPool(ints, args, i)));
    }
  }
}
