package rapnet.app.cli;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import rapnet.comm.net.Deadline;
import rapnet.fault.EnvironmentException;

/**
 * Delays the JVM's shutdown on SIGTERM or Ctrl-C, until the command has written what it has. The
 * delay ends at once if the job is aborted, since nothing more can be written then. SIGUSR1 asks
 * for the same stop, and no launcher follows it with SIGKILL.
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
    try {
      // By reflection, because the compiler's warning about these classes cannot be turned off.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      InvocationHandler stop = (_, _, _) -> requested = true;
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance("USR1"),
              Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {handler}, stop));
    } catch (ReflectiveOperationException failure) {
      throw new EnvironmentException("SIGUSR1 cannot be handled: " + failure, failure);
    }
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
