package rapnet.backend.cpu;

import rapnet.backend.Precision;
import rapnet.comm.Channel;
import rapnet.comm.Route;
import rapnet.sparse.LocalSize;

/**
 * The halo exchange of one matrix in one workspace: its channel, and the ghost values that arrive.
 */
final class HaloLink implements AutoCloseable {
  private final Channel channel;
  private final int[] shared;
  private final int columns;
  private final Numbers outgoing;
  private final Numbers ghosts;

  HaloLink(CpuMatrix matrix, int columns) {
    Precision precision = matrix.slices().value().precision();
    Route route = matrix.toGhosts();
    this.columns = columns;
    shared = matrix.shared();
    channel = route.open(columns * precision.bytes());
    outgoing = Numbers.allocate(precision, LocalSize.of((long) shared.length * columns, "ghosts"));
    ghosts = Numbers.allocate(precision, LocalSize.of(route.senders().items() * columns, "ghosts"));
  }

  void start(Numbers x) {
    outgoing.export(x, shared, columns, channel.sendBuffer());
    channel.start();
  }

  Numbers finish() {
    channel.finish();
    ghosts.load(channel.receiveBuffer());
    return ghosts;
  }

  @Override
  public void close() {
    channel.close();
  }
}
