package rapnet.comm.net;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.channels.SocketChannel;

/** A connection to another rank, which carries single numbers. */
public record Connection(SocketChannel channel) implements AutoCloseable {

  public Socket socket() {
    return channel.socket();
  }

  public void send(long number) throws IOException {
    socket().setTcpNoDelay(true);
    new DataOutputStream(socket().getOutputStream()).writeLong(number);
  }

  public long receive(int timeoutMillis) throws IOException {
    socket().setSoTimeout(timeoutMillis);
    return new DataInputStream(socket().getInputStream()).readLong();
  }

  @Override
  public void close() {
    closeQuietly(channel);
  }

  public static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // Nothing more was to be sent on it.
    }
  }
}
