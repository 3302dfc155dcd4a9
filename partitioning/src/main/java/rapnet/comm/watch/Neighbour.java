package rapnet.comm.watch;

import rapnet.comm.net.Connection;

/** A parent or a child of this rank in the {@link HeartbeatTree}. */
public final class Neighbour {
  final int rank;
  final String name;
  final Connection connection;

  /** The watchdog's ticks since this neighbour was last heard. */
  long silentTicks;

  Neighbour(int rank, String host, Connection connection) {
    this.rank = rank;
    this.connection = connection;
    name = "rank " + rank + " on " + host;
  }
}
