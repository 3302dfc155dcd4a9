package rapnet.comm.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Accepts connections from the ranks that know its {@link Endpoint}, in the background, until it is
 * closed.
 */
public final class Listener implements AutoCloseable {
  private static final SecureRandom RANDOM = new SecureRandom();

  private final ServerSocketChannel server;
  private final Endpoint endpoint;
  private final int firstRank;
  private final int count;
  private final Map<Integer, Connection> accepted = new TreeMap<>();

  private Listener(ServerSocketChannel server, Endpoint endpoint, int firstRank, int count) {
    this.server = server;
    this.endpoint = endpoint;
    this.firstRank = firstRank;
    this.count = count;
  }

  /** Expects {@code count} consecutive ranks. A job on one node listens on loopback alone. */
  public static Listener open(boolean oneNode, int firstRank, int count) throws IOException {
    List<InetAddress> addresses = oneNode ? List.of() : Addresses.offered();
    ServerSocketChannel server = ServerSocketChannel.open().bind(anyPort(oneNode), count);
    Endpoint endpoint =
        new Endpoint(
            RANDOM.nextLong(), RANDOM.nextLong(), server.socket().getLocalPort(), addresses);
    Listener listener = new Listener(server, endpoint, firstRank, count);
    Thread.ofPlatform().daemon().name("rapnet-listener").start(listener::acceptAll);
    return listener;
  }

  public static InetSocketAddress anyPort(boolean oneNode) {
    return new InetSocketAddress(oneNode ? InetAddress.getLoopbackAddress() : null, 0);
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /**
   * Waits until all ranks have connected, or until the deadline. Returns the connections by
   * ascending rank.
   */
  public synchronized Map<Integer, Connection> await(Deadline deadline) {
    try {
      while (accepted.size() < count && !deadline.passed()) {
        wait(deadline.millisLeft());
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    return new TreeMap<>(accepted);
  }

  /** The accepted connections stay open. */
  @Override
  public void close() {
    Connection.closeQuietly(server);
  }

  private void acceptAll() {
    try {
      while (true) {
        Connection connection = new Connection(server.accept());
        // A caller that says nothing must not hold up the rest.
        Thread.ofPlatform().daemon().name("rapnet-handshake").start(() -> handshake(connection));
      }
    } catch (IOException closed) {
      close();
    }
  }

  private void handshake(Connection connection) {
    try {
      connection.send(endpoint.serverToken());
      if (connection.receive(Endpoint.HANDSHAKE_MILLIS) != endpoint.clientToken()
          || !admit(connection.receive(Endpoint.HANDSHAKE_MILLIS), connection)) {
        connection.close();
      }
    } catch (IOException stranger) {
      connection.close();
    }
  }

  private synchronized boolean admit(long rank, Connection connection) {
    notifyAll();
    return rank >= firstRank
        && rank - firstRank < count
        && accepted.putIfAbsent((int) rank, connection) == null;
  }
}
