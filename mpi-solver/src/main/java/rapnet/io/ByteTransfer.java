package rapnet.io;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import rapnet.comm.Channel;
import rapnet.comm.Communicator;
import rapnet.comm.Route;
import rapnet.comm.Segments;

/** Moves text between ranks. */
final class ByteTransfer {
  private ByteTransfer() {}

  /** Collective. Sends consecutive runs of the bytes to the ranks, and returns what arrives. */
  static byte[] send(Communicator comm, byte[] bytes, int[] countByRank) {
    if (comm.size() == 1) {
      return bytes;
    }
    try (Channel channel = Route.sending(comm, countByRank).open(1)) {
      Segments.copy(MemorySegment.ofArray(bytes), channel.sendBuffer());
      channel.start();
      channel.finish();
      return channel.receiveBuffer().toArray(ValueLayout.JAVA_BYTE);
    }
  }
}
