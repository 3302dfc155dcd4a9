package rapnet.comm.mpi;

import java.lang.foreign.MemorySegment;
import java.util.List;
import rapnet.comm.Channel;
import rapnet.comm.Chunk;
import rapnet.comm.Peers;

/** An exchange as persistent MPI requests on off-heap buffers: one call to start, one to finish. */
final class NativeChannel extends Channel {
  /** MPI counts are ints, so long messages go in chunks. This size costs no bandwidth. */
  private static final int CHUNK_BYTES = 1 << 24;

  // The buffers come from the C library. Closing a shared arena would stop every thread of the JVM,
  // and a set-up opens hundreds of channels.
  private static final NativeFunction CALLOC = NativeFunction.inLibc("calloc");
  private static final NativeFunction FREE = NativeFunction.inLibc("free");

  private final MpiLibrary mpi;
  private final long requests;
  private int requestCount;
  private boolean inFlight;
  private boolean closed;

  NativeChannel(MpiLibrary mpi, long comm, Peers destinations, Peers senders, int bytesPerItem) {
    super(allocate(destinations.items() * bytesPerItem), allocate(senders.items() * bytesPerItem));
    this.mpi = mpi;
    List<Chunk> incoming = Chunk.cut(senders, bytesPerItem, CHUNK_BYTES);
    List<Chunk> outgoing = Chunk.cut(destinations, bytesPerItem, CHUNK_BYTES);
    requests = allocate((long) Long.BYTES * (incoming.size() + outgoing.size())).address();
    prepare("MPI_Recv_init", receiveBuffer(), incoming, comm);
    prepare("MPI_Send_init", sendBuffer(), outgoing, comm);
  }

  @SuppressWarnings("restricted")
  private static MemorySegment allocate(long bytes) {
    long address = CALLOC.call(Math.max(1, bytes), 1);
    if (address == 0) {
      throw new OutOfMemoryError("no native memory for " + bytes + " bytes of messages");
    }
    return MemorySegment.ofAddress(address).reinterpret(bytes);
  }

  private void prepare(String function, MemorySegment buffer, List<Chunk> chunks, long comm) {
    for (Chunk chunk : chunks) {
      // MPI_Startall keeps no order, so each chunk has its own tag.
      int tag = NativeCommunicator.FIRST_CHANNEL_TAG + chunk.number();
      long data = buffer.address() + chunk.offset();
      long type = mpi.abi().byteType();
      mpi.call(function, data, chunk.bytes(), type, chunk.peer(), tag, comm, request(requestCount));
      requestCount++;
    }
  }

  private long request(int index) {
    return requests + (long) index * mpi.abi().handleBytes();
  }

  @Override
  public void start() {
    if (requestCount > 0) {
      inFlight = true;
      mpi.startAll(requestCount, requests);
    }
  }

  @Override
  public void finish() {
    if (inFlight) {
      mpi.waitAll(requestCount, requests);
      inFlight = false;
    }
  }

  @Override
  public void close() {
    // After a failure in mid-exchange MPI may still write to the buffers, so they must stay.
    if (inFlight || closed) {
      return;
    }
    while (requestCount > 0 && !mpi.isShutDown()) {
      mpi.call("MPI_Request_free", request(--requestCount));
    }
    closed = true;
    FREE.call(sendBuffer().address());
    FREE.call(receiveBuffer().address());
    FREE.call(requests);
  }
}
