package rapnet.platform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Calls the CPU's kernels in the background, so that they are compiled by the time of the solve.
 * Uncompiled vector code is a hundred times slower, and its garbage can treble the memory.
 */
public final class WarmUp {
  // The JIT counts calls, so many short ones reach it soonest. Long ones would have it compile the
  // running loop first, whose vectors arrive boxed.
  private static final int ROWS = 96;
  private static final int ROUNDS = 3000;

  private static final Set<Kernels> BEGUN = new HashSet<>();
  private static final Queue<Thread> STARTED = new ConcurrentLinkedQueue<>();

  private record Kernels(int columns, Precision precision) {}

  private WarmUp() {}

  /** For a solve, which uses both precisions. */
  public static void start(int rightSides) {
    start(rightSides, List.of(Precision.values()));
  }

  /** Does not wait; the thread ends by itself within about a second. Repeats do nothing. */
  static synchronized void start(int rightSides, List<Precision> precisions) {
    // Both widths share kernels, and a path that is not taken here would be compiled again.
    List<Kernels> wanted = new ArrayList<>();
    for (int columns : rightSides > 1 ? List.of(1, Backend.BLOCK_COLUMNS) : List.of(1)) {
      for (Precision precision : precisions) {
        wanted.add(new Kernels(columns, precision));
      }
    }
    wanted.removeAll(BEGUN);
    if (BEGUN.addAll(wanted)) {
      start(() -> wanted.forEach(WarmUp::run));
    }
  }

  /** For other kernels. */
  public static void start(Runnable exercise) {
    STARTED.add(Thread.ofPlatform().daemon().name("rapnet-warm-up").start(() -> attempt(exercise)));
  }

  /** Waits for whatever has been started. */
  public static void await() {
    try {
      for (Thread thread : STARTED) {
        thread.join();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static void attempt(Runnable exercise) {
    try {
      exercise.run();
    } catch (OutOfMemoryError _) {
      // The set-up has filled the heap, and reports that itself. It can do without a warm-up.
    }
  }

  private static void run(Kernels kernels) {
    Backend backend = new CpuBackend(Workers.SERIAL);
    DistributedMatrix matrix = sample();
    Backend.Space space = backend.space(matrix);
    Precision precision = kernels.precision();
    try (Workspace work = backend.workspace(kernels.columns())) {
      exercise(
          work,
          backend.pack(matrix, 1, space, space, precision),
          backend.pack(new double[ROWS], space, precision),
          work.vector(space, precision),
          work.vector(space, precision));
    }
  }

  private static void exercise(
      Workspace work, Backend.Matrix matrix, Backend.Diagonal weights, Vector x, Vector y) {
    double[] factor = new double[work.columns()];
    Arrays.fill(factor, 1);
    double[] sums = new double[work.columns()];
    for (int round = 0; round < ROUNDS / Math.min(4, work.columns()); round++) {
      work.multiply(matrix, x, y);
      work.localDot(x, y, sums, 0);
      work.localDot(y, y, sums, 0);
      work.smooth(matrix, weights, y, y, x);
      work.combine(factor, y, factor, x);
      work.weigh(weights, x, y);
      work.scale(factor, x, y);
      work.combine(factor, y, factor, x);
    }
    work.flush();
  }

  /** Half a stencil and half scattered, since the two are stored differently. */
  private static DistributedMatrix sample() {
    CsrMatrix local =
        CsrBuilder.build(
            Workers.SERIAL,
            ROWS,
            ROWS,
            (row, sum) -> {
              for (int step = 0; step < 7; step++) {
                sum.add((row + (row < ROWS / 2 ? step : step * (row % 11 + 1))) % ROWS, 1);
              }
            });
    RowLayout layout = RowLayout.even(new SingleProcess(), ROWS);
    return new DistributedMatrix(layout, Halo.of(LocalIndex.covering(layout)), local);
  }
}
