package rapnet.comm.net;

import java.time.Duration;
import rapnet.fault.EnvironmentException;

/** The end of a wait, on the clock of {@link System#nanoTime}. */
public record Deadline(long nanos) {
  public static Deadline after(Duration timeout) {
    return new Deadline(System.nanoTime() + timeout.toNanos());
  }

  public boolean passed() {
    return System.nanoTime() - nanos >= 0;
  }

  /** At least 1, because a socket takes 0 for no limit. */
  public int millisLeft() {
    return Math.clamp((nanos - System.nanoTime()) / 1_000_000, 1, Integer.MAX_VALUE);
  }

  /** Sleeps, in a wait for other ranks. */
  public static void sleep(Duration duration) {
    try {
      Thread.sleep(duration);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new EnvironmentException("interrupted while waiting for the other ranks", interrupted);
    }
  }
}
