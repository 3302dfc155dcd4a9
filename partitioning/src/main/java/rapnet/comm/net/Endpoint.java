package rapnet.comm.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * How to reach a {@link Listener}. On a new connection each side sends its random token, so that
 * neither can mistake another job, or another program on a reused port, for its own.
 */
public record Endpoint(long serverToken, long clientToken, int port, List<InetAddress> addresses) {
  /** An address may drop packets in silence. This leaves time for one retransmission. */
  private static final int CONNECT_MILLIS = 2500;

  static final int HANDSHAKE_MILLIS = 5000;

  /** Reads what {@link #text} wrote. */
  public static Endpoint parse(String text) throws IOException {
    List<String> words = List.of(text.strip().split(" "));
    try {
      return new Endpoint(
          Long.parseLong(words.get(0)),
          Long.parseLong(words.get(1)),
          port(words.get(2)),
          words.stream().skip(3).map(InetAddress::ofLiteral).toList());
    } catch (IllegalArgumentException | IndexOutOfBoundsException garbled) {
      throw new IOException("the address is garbled", garbled);
    }
  }

  private static int port(String word) {
    return Objects.checkIndex(Integer.parseInt(word), 1 << Short.SIZE);
  }

  public String text() {
    return Stream.concat(
            LongStream.of(serverToken, clientToken, port).mapToObj(Long::toString),
            addresses.stream().map(InetAddress::getHostAddress))
        .collect(Collectors.joining(" "));
  }

  /** Tries each address once, and introduces this rank at the first where the listener answers. */
  public Connection connect(int rank, Deadline deadline) throws IOException {
    List<InetAddress> routes = Addresses.routesTo(addresses);
    for (InetAddress address : routes) {
      Connection connection = new Connection(SocketChannel.open());
      try {
        connection
            .socket()
            .connect(
                new InetSocketAddress(address, port),
                Math.min(CONNECT_MILLIS, deadline.millisLeft()));
        if (connection.receive(Math.min(HANDSHAKE_MILLIS, deadline.millisLeft())) == serverToken) {
          connection.send(clientToken);
          connection.send(rank);
          return connection;
        }
        connection.close();
      } catch (IOException unreachable) {
        connection.close();
      }
    }
    throw new IOException(
        "no answer on port %d of %s"
            .formatted(
                port,
                routes.stream()
                    .map(InetAddress::getHostAddress)
                    .collect(Collectors.joining(", "))));
  }
}
