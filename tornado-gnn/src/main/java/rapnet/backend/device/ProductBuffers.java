package rapnet.backend.device;

import org.jspecify.annotations.Nullable;
import rapnet.backend.device.Device.Pool;
import rapnet.comm.Channel;
import rapnet.comm.Route;

/**
 * What one workspace needs for products with one matrix: room for the ghost values and for the sums
 * of long rows, and the halo's channel.
 */
final class ProductBuffers implements AutoCloseable {
  private static final double[] NO_COEFFICIENTS = {};

  private final DeviceMemory memory;
  private final DeviceMatrix matrix;
  private final int columns;
  private final Region ghosts;
  private final Region hubSums;
  private @Nullable Channel channel;

  ProductBuffers(DeviceMemory memory, DeviceMatrix matrix, int columns) {
    this.memory = memory;
    this.matrix = matrix;
    this.columns = columns;
    long ghostRows = matrix.pattern().toGhosts().senders().items();
    ghosts = memory.allocate(matrix.value().pool(), ghostRows * columns);
    hubSums = memory.allocate(Pool.DOUBLES, (long) matrix.pattern().hubs() * columns);
  }

  /**
   * Collective. Fetches the operand's ghosts, writes the product's arguments, and sums the long
   * rows.
   */
  void prepare(Region operand, int[] arguments) {
    DeviceMatrix.Pattern pattern = matrix.pattern();
    if (pattern.shared().length() > 0 || ghosts.length() > 0) {
      exchange(operand);
    }
    arguments[SolveArguments.SLICE_STARTS] = pattern.sliceStart().start();
    arguments[SolveArguments.COLUMNS] = pattern.column().start();
    arguments[SolveArguments.VALUES] = matrix.value().address();
    arguments[SolveArguments.OPERAND] = operand.address();
    arguments[SolveArguments.OWNED] = pattern.ownedColumns();
    arguments[SolveArguments.GHOSTS] = ghosts.address();
    arguments[SolveArguments.HUB_OF_ROW] =
        pattern.hubs() == 0 ? Device.NONE : pattern.hubOfRow().start();
    arguments[SolveArguments.HUB_STARTS] = pattern.hubStart().start();
    arguments[SolveArguments.HUB_SUMS] = hubSums.start();
    if (pattern.hubs() > 0) {
      memory.device().launch(Device.Kernel.HUBS, pattern.hubs(), arguments, NO_COEFFICIENTS);
    }
  }

  @Override
  public void close() {
    if (channel != null) {
      channel.close();
    }
    memory.release(ghosts);
    memory.release(hubSums);
  }

  private void exchange(Region operand) {
    Route route = matrix.pattern().toGhosts();
    Pool pool = ghosts.pool();
    if (channel == null) {
      channel = route.open(columns * pool.bytes());
    }
    int shared = matrix.pattern().shared().start();
    memory.device().read(pool, operand.start(), shared, columns, channel.sendBuffer());
    channel.start();
    channel.finish();
    memory.device().write(pool, ghosts.start(), channel.receiveBuffer());
  }
}
