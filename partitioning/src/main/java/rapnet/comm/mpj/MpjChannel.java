package rapnet.comm.mpj;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import mpi.Intracomm;
import mpi.MPI;
import mpi.Request;
import rapnet.comm.Channel;
import rapnet.comm.Chunk;
import rapnet.comm.Peers;
import rapnet.comm.Segments;
import rapnet.comm.Waits;

/**
 * An exchange in rounds, with at most one chunk to and from each peer in a round, because MPJ
 * Express holds several copies of whatever is in flight. Most exchanges take a single round.
 */
final class MpjChannel extends Channel {
  /** The library rounds a message and its header up to a power of two. */
  private static final int CHUNK_BYTES = (1 << 20) - 256;

  private final Intracomm world;
  private final int[] worldRanks;
  private final int tag;
  private final Arena memory;
  private final Map<Integer, List<Chunk>> outgoingByRound;
  private final Map<Integer, List<Chunk>> incomingByRound;
  private final List<Request> sending = new ArrayList<>();
  private final List<Arrival> arrivals = new ArrayList<>();

  private record Arrival(Request request, byte[] bytes, long offset) {}

  MpjChannel(
      Intracomm world,
      int[] worldRanks,
      int tag,
      Peers destinations,
      Peers senders,
      int bytesPerItem,
      Arena memory) {
    super(
        memory.allocate(destinations.items() * bytesPerItem, Long.BYTES),
        memory.allocate(senders.items() * bytesPerItem, Long.BYTES));
    this.world = world;
    this.worldRanks = worldRanks;
    this.tag = tag;
    this.memory = memory;
    outgoingByRound = rounds(destinations, bytesPerItem);
    incomingByRound = rounds(senders, bytesPerItem);
  }

  private static Map<Integer, List<Chunk>> rounds(Peers peers, int bytesPerItem) {
    return Chunk.cut(peers, bytesPerItem, CHUNK_BYTES).stream()
        .collect(Collectors.groupingBy(Chunk::number));
  }

  @Override
  public void start() {
    startRound(0);
  }

  @Override
  public void finish() {
    finishRound();
    for (int round = 1; round < Math.max(outgoingByRound.size(), incomingByRound.size()); round++) {
      startRound(round);
      finishRound();
    }
  }

  private void startRound(int round) {
    // A send blocks while its socket is full.
    Waits.begin();
    for (Chunk chunk : incomingByRound.getOrDefault(round, List.of())) {
      byte[] bytes = new byte[chunk.bytes()];
      Request request =
          world.Irecv(bytes, 0, bytes.length, MPI.BYTE, worldRanks[chunk.peer()], tag);
      arrivals.add(new Arrival(request, bytes, chunk.offset()));
    }
    for (Chunk chunk : outgoingByRound.getOrDefault(round, List.of())) {
      byte[] bytes =
          sendBuffer().asSlice(chunk.offset(), chunk.bytes()).toArray(ValueLayout.JAVA_BYTE);
      sending.add(world.Isend(bytes, 0, bytes.length, MPI.BYTE, worldRanks[chunk.peer()], tag));
    }
    Waits.end();
  }

  private void finishRound() {
    Waits.begin();
    for (Arrival arrival : arrivals) {
      arrival.request().Wait();
      Segments.copy(
          MemorySegment.ofArray(arrival.bytes()), receiveBuffer().asSlice(arrival.offset()));
    }
    sending.forEach(Request::Wait);
    Waits.end();
    arrivals.clear();
    sending.clear();
  }

  @Override
  public void close() {
    if (memory.scope().isAlive()) {
      memory.close();
    }
  }
}
