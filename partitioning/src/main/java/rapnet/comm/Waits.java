package rapnet.comm;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells the watchdog's thread whether this process is waiting for its peers, at the cost of two
 * plain stores for each wait. One thread communicates at a time, and its waits do not nest.
 */
public final class Waits {
  /** This counter is odd during a wait. */
  private static final AtomicLong MARK = new AtomicLong();

  private Waits() {}

  public static void begin() {
    MARK.setOpaque((MARK.getPlain() + 1) | 1);
  }

  /** A wait that throws may leave this out. */
  public static void end() {
    MARK.setOpaque((MARK.getPlain() | 1) + 1);
  }

  /** A value for {@link #unbrokenSince}. */
  public static long mark() {
    return MARK.getOpaque();
  }

  /** Whether one wait has lasted from the time of the mark until now. */
  public static boolean unbrokenSince(long mark) {
    return (mark & 1) == 1 && mark == mark();
  }
}
