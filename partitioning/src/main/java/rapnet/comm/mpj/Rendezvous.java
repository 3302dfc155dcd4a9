package rapnet.comm.mpj;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Launch;
import rapnet.comm.net.Connection;
import rapnet.comm.net.Deadline;
import rapnet.comm.net.Listener;
import rapnet.fault.EnvironmentException;

/**
 * The address of the {@link PeerDirectory}, from which MPJ Express learns its peers. The library
 * tries one address once and believes whoever answers. So the ranks first check, through rank 0,
 * that they belong to one job and that all of them have started.
 */
record Rendezvous(String host, int port, @Nullable PeerDirectory served) implements AutoCloseable {
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(250);

  /** Collective. On return the server is listening. */
  static Rendezvous meet(Launch launch, AddressFile file, Duration timeout) {
    try {
      return launch.rank() == 0 ? serve(launch, file, timeout) : join(launch, file, timeout);
    } catch (IOException failure) {
      throw new EnvironmentException(
          ("the ranks of MPJ Express could not meet through %s (%s): RAPNET_CACHE must be a"
                  + " directory that all can write and see, RAPNET_INTERFACE can name their"
                  + " network, and --peer-timeout sets how long they wait")
              .formatted(file.directory(), failure.getMessage()),
          failure);
    }
  }

  private static Rendezvous serve(Launch launch, AddressFile file, Duration timeout)
      throws IOException {
    Map<Integer, Connection> others = launch.size() == 1 ? Map.of() : gather(launch, file, timeout);
    try {
      if (others.size() < launch.size() - 1) {
        int absent =
            IntStream.range(1, launch.size()).filter(r -> !others.containsKey(r)).min().orElse(0);
        throw new IOException(
            "only %d of %d ranks arrived in %d s, and rank %d did not"
                .formatted(others.size() + 1, launch.size(), timeout.toSeconds(), absent));
      }
      PeerDirectory peers = PeerDirectory.serve(launch.oneNode(), launch.size(), timeout);
      for (Connection other : others.values()) {
        other.send(peers.port());
      }
      return new Rendezvous(InetAddress.getLoopbackAddress().getHostAddress(), peers.port(), peers);
    } finally {
      others.values().forEach(Connection::close);
    }
  }

  private static Map<Integer, Connection> gather(Launch launch, AddressFile file, Duration timeout)
      throws IOException {
    try (Listener listener = Listener.open(launch.oneNode(), 1, launch.size() - 1)) {
      file.write(listener.endpoint());
      Map<Integer, Connection> others = listener.await(Deadline.after(timeout));
      file.delete();
      return others;
    }
  }

  private static Rendezvous join(Launch launch, AddressFile file, Duration timeout)
      throws IOException {
    try (Connection connection = connectToRankZero(launch.rank(), file, timeout)) {
      int port = (int) connection.receive(Deadline.after(timeout).millisLeft());
      return new Rendezvous(connection.socket().getInetAddress().getHostAddress(), port, null);
    } catch (EOFException left) {
      throw new IOException("rank 0 hung up", left);
    }
  }

  /** Reads the file anew each time: until rank 0 writes it, it may be that of a killed job. */
  private static Connection connectToRankZero(int rank, AddressFile file, Duration timeout)
      throws IOException {
    Deadline deadline = Deadline.after(timeout);
    for (long pause = 5_000_000; ; pause = Math.min(pause * 5 / 4, LONGEST_PAUSE.toNanos())) {
      try {
        return file.read().connect(rank, deadline);
      } catch (IOException notYet) {
        if (deadline.passed()) {
          throw new IOException(
              "no word from rank 0 in %d s: %s".formatted(timeout.toSeconds(), notYet.getMessage()),
              notYet);
        }
        LockSupport.parkNanos(pause);
      }
    }
  }

  @Override
  public void close() {
    if (served != null) {
      served.close();
    }
  }
}
