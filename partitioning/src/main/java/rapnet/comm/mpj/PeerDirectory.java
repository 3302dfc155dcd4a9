package rapnet.comm.mpj;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import rapnet.comm.net.Connection;
import rapnet.comm.net.Deadline;
import rapnet.comm.net.Listener;

/**
 * The server that MPJ Express's socket device expects of its launcher: it takes each rank's two
 * ports, and answers everyone with the whole list.
 */
final class PeerDirectory implements AutoCloseable {
  /** A rank speaks as soon as it has connected. */
  private static final int GREETING_MILLIS = 10_000;

  private final ServerSocket server;
  private final int size;
  private final Map<Integer, Peer> peers = new ConcurrentSkipListMap<>();

  private record Peer(Socket socket, int rank, int readPort, int writePort) {
    /** The reader reaches a rank on this machine at the address where it reached this server. */
    String entryFor(Peer reader) {
      InetAddress seen = socket.getInetAddress();
      InetAddress address = seen.isLoopbackAddress() ? reader.socket.getLocalAddress() : seen;
      return address.getHostAddress() + "@" + readPort + "@" + writePort + "@" + rank;
    }
  }

  private PeerDirectory(ServerSocket server, int size) {
    this.server = server;
    this.size = size;
  }

  /** The server runs in the background, because rank 0 registers with it from inside MPI.Init. */
  static PeerDirectory serve(boolean oneNode, int size, Duration timeout) throws IOException {
    ServerSocket server = new ServerSocket();
    server.bind(Listener.anyPort(oneNode), size);
    PeerDirectory directory = new PeerDirectory(server, size);
    Thread.ofPlatform()
        .daemon()
        .name("rapnet-rendezvous")
        .start(() -> directory.admitAllAndReply(Deadline.after(timeout)));
    return directory;
  }

  int port() {
    return server.getLocalPort();
  }

  /** If this fails, the ranks find their connections closed and MPI.Init throws. */
  private void admitAllAndReply(Deadline deadline) {
    try {
      while (peers.size() < size) {
        server.setSoTimeout(deadline.millisLeft());
        Socket socket = server.accept();
        if (!admit(socket)) {
          socket.close();
        }
      }
      for (Peer reader : peers.values()) {
        String list =
            peers.values().stream()
                .map(peer -> peer.entryFor(reader))
                .collect(Collectors.joining(";", "#Peer Information;", ""));
        new DataOutputStream(reader.socket().getOutputStream()).writeUTF(list);
      }
    } catch (IOException failure) {
      close();
    }
  }

  /** Whether the caller is a rank that has not been heard yet. */
  private boolean admit(Socket socket) {
    try {
      socket.setSoTimeout(GREETING_MILLIS);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      if (!in.readUTF().equals("Sending Info")) {
        return false;
      }
      int writePort = in.readInt();
      int readPort = in.readInt();
      int rank = in.readInt();
      Peer peer = new Peer(socket, rank, readPort, writePort);
      return rank >= 0 && rank < size && peers.putIfAbsent(rank, peer) == null;
    } catch (IOException stranger) {
      return false;
    }
  }

  @Override
  public void close() {
    peers.values().forEach(peer -> Connection.closeQuietly(peer.socket()));
    Connection.closeQuietly(server);
  }
}
