package rapnet.app.cli;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/** Ends this process in mid-work, from any thread. */
final class Exit {
  /** A property, because the ranks of --multicore share no static fields. */
  private static final String ABORTING = "rapnet.aborting";

  private static final Duration CLEANING_UP = Duration.ofSeconds(2);

  private static volatile IntConsumer farewell = _ -> {};

  private Exit() {}

  /** Sets how the other ranks learn of an abort. */
  static void announceWith(IntConsumer announcement) {
    farewell = announcement;
  }

  /** For a rank that is about to end by other means. */
  static void announce(int status) {
    System.setProperty(ABORTING, "true");
    farewell.accept(status);
  }

  /** Does not return. Unlike a halt, it deletes unfinished outputs and stops child processes. */
  static void abort(int status) {
    try {
      announce(status);
      Thread.ofPlatform().daemon().start(() -> haltSoon(status));
      System.exit(status);
    } finally {
      Runtime.getRuntime().halt(status);
    }
  }

  static boolean aborting() {
    return Boolean.getBoolean(ABORTING);
  }

  /** Whether the JVM is shutting down, as it does on SIGTERM. */
  static boolean underWay() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException shuttingDown) {
      return true;
    }
  }

  private static void haltSoon(int status) {
    LockSupport.parkNanos(CLEANING_UP.toNanos());
    Runtime.getRuntime().halt(status);
  }
}
