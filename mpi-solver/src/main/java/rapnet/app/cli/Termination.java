package rapnet.app.cli;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import rapnet.comm.net.Deadline;

/**
 * Delays the JVM's shutdown on SIGTERM or Ctrl-C, until the command has written what it has. The
 * delay ends at once if the job is aborted, since nothing more can be written then.
 */
final class Termination implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(20);

  /** The ranks get this long to agree on a status and disconnect. The program then halts itself. */
  private static final Duration DISCONNECT_TIME = Duration.ofSeconds(5);

  private static final Duration POLL_INTERVAL = Duration.ofMillis(20);

  private final Thread hook = new Thread(this::awaitCommand, "rapnet-termination");
  private volatile boolean finished;
  private volatile boolean requested;
  private volatile int status = ExitStatus.FAULT;

  /** Until this is called, a signal ends the process at once. */
  void arm() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  boolean requested() {
    return requested;
  }

  /** Returns the status, which also becomes the process's if a signal came. */
  int endWith(int exitStatus) {
    status = exitStatus;
    return exitStatus;
  }

  @Override
  public void close() {
    finished = true;
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      requested = true;
    }
  }

  private void awaitCommand() {
    if (Exit.aborting()) {
      return;
    }
    requested = true;
    hold(GRACE, () -> finished);
    if (finished) {
      hold(DISCONNECT_TIME, () -> false);
      if (!Exit.aborting()) {
        Runtime.getRuntime().halt(status);
      }
    }
  }

  private static void hold(Duration longest, BooleanSupplier done) {
    Deadline deadline = Deadline.after(longest);
    while (!done.getAsBoolean() && !Exit.aborting() && !deadline.passed()) {
      LockSupport.parkNanos(POLL_INTERVAL.toNanos());
    }
  }
}
