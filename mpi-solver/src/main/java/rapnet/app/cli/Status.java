package rapnet.app.cli;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * What a command is busy with, shown as a progress bar once that has taken a while. Any thread may
 * report to it, and as often as it likes. It is not collective.
 */
public final class Status implements AutoCloseable {
  private static final Duration DELAY = Duration.ofSeconds(1);
  private static final Duration INTERVAL = Duration.ofMillis(200);
  private static final int STEPS = 1000;
  private static final int WIDTH = 79;

  private final Screen screen;
  private final @Nullable BooleanSupplier watched;
  private volatile @Nullable Stage stage;
  private volatile boolean closed;
  private @Nullable Thread painter;

  /** A stretch of work, and the latest word on it. */
  private static final class Stage {
    final String name;
    final long start = System.nanoTime();
    volatile double fraction = Double.NaN;
    volatile Supplier<String> detail = () -> "";

    Stage(String name) {
      this.name = name;
    }
  }

  /** {@code watched} is asked before each drawing; without it, nothing is ever drawn. */
  Status(Screen screen, @Nullable BooleanSupplier watched) {
    this.screen = screen;
    this.watched = watched;
  }

  /** Whether reports may be seen, and so are worth any trouble. */
  boolean isOn() {
    return watched != null;
  }

  /** Begins a stage, such as "reading", whose length is unknown until {@link #advance}. */
  synchronized void begin(String name) {
    if (watched != null) {
      stage = new Stage(name);
      if (painter == null) {
        painter = Thread.ofPlatform().name("rapnet-status").daemon().start(() -> paint(watched));
      }
    }
  }

  /** How much of the present stage is done, from 0 to 1. */
  void advance(double fraction) {
    Stage current = stage;
    if (current != null) {
      current.fraction = fraction;
    }
  }

  /** With a few words, which are formed only when they are drawn. */
  void advance(double fraction, Supplier<String> detail) {
    Stage current = stage;
    if (current != null) {
      current.fraction = fraction;
      current.detail = detail;
    }
  }

  /** Takes the bar away until the next stage. */
  synchronized void end() {
    stage = null;
    screen.erase();
  }

  @Override
  public synchronized void close() {
    closed = true;
    end();
    if (painter != null) {
      LockSupport.unpark(painter);
    }
  }

  private void paint(BooleanSupplier seen) {
    LockSupport.parkNanos(DELAY.toNanos());
    Thread tidy = new Thread(screen::close);
    try {
      Runtime.getRuntime().addShutdownHook(tidy);
      while (!closed) {
        Stage current = stage;
        if (current != null && seen.getAsBoolean()) {
          follow(current, seen);
        } else {
          LockSupport.parkNanos((current == null ? INTERVAL : DELAY).toNanos());
        }
      }
      Runtime.getRuntime().removeShutdownHook(tidy);
    } catch (IllegalStateException shuttingDown) {
      screen.close();
    }
  }

  /** Returns when the stage ends, or learns its length, or nobody watches. */
  private void follow(Stage current, BooleanSupplier seen) {
    double first = current.fraction;
    boolean measured = !Double.isNaN(first);
    try (ProgressBar bar =
        new ProgressBarBuilder()
            .setTaskName(current.name)
            .setInitialMax(measured ? STEPS : -1)
            .startsFrom(
                measured ? steps(first) : 0, Duration.ofNanos(System.nanoTime() - current.start))
            .setStyle(ProgressBarStyle.ASCII)
            .continuousUpdate()
            .setUpdateIntervalMillis((int) INTERVAL.toMillis())
            .setConsumer(new DelegatingProgressBarConsumer(line -> draw(current, line), WIDTH))
            .build()) {
      while (current.equals(stage)
          && measured != Double.isNaN(current.fraction)
          && seen.getAsBoolean()) {
        if (measured) {
          bar.stepTo(steps(current.fraction));
        }
        bar.setExtraMessage(current.detail.get());
        LockSupport.parkNanos(INTERVAL.toNanos());
      }
    }
  }

  private static long steps(double fraction) {
    return (long) (STEPS * Math.clamp(fraction, 0, 1));
  }

  private synchronized void draw(Stage drawn, String line) {
    if (drawn.equals(stage)) {
      // The steps count nothing that the user knows.
      screen.draw(
          line.replaceFirst("\\] +[0-9]+/[0-9?]+", "]").replace(" ? % ", "").replace(" / ?", ""));
    }
  }
}
