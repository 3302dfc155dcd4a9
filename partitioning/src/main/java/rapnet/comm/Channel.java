package rapnet.comm;

import java.lang.foreign.MemorySegment;

/**
 * A reusable, non-blocking exchange with fixed peers, like MPI's persistent requests. Both buffers
 * hold the peers' items one after another in rank order, and may be unaligned. Ranks that share a
 * message must start their channels in the same order, and at most one channel of a communicator is
 * in flight at a time.
 */
public abstract class Channel implements AutoCloseable {
  private final MemorySegment sendBuffer;
  private final MemorySegment receiveBuffer;

  protected Channel(MemorySegment sendBuffer, MemorySegment receiveBuffer) {
    this.sendBuffer = sendBuffer;
    this.receiveBuffer = receiveBuffer;
  }

  /**
   * The caller fills it before {@link #start}, and leaves it alone until {@link #finish} returns.
   */
  public final MemorySegment sendBuffer() {
    return sendBuffer;
  }

  /** It is valid from {@link #finish} until the next {@link #start}. */
  public final MemorySegment receiveBuffer() {
    return receiveBuffer;
  }

  public abstract void start();

  public abstract void finish();

  /** Not collective. Frees the buffers, if they lie outside the heap. */
  @Override
  public void close() {}
}
