package rapnet.cli;

import java.util.Arrays;
import java.util.Optional;
import rapnet.backend.Backend;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.gallery.NormalNumbers;
import rapnet.krylov.StopReason;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.SolverOptions;
import rapnet.solve.StopRule;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Solves a small system over and over in the background, so that the kernels are compiled by the
 * time that the real one has been read. Uncompiled vector code is a hundred times slower.
 */
final class WarmUp implements AutoCloseable {
  private static final int SIDE = 48;
  private static final int MOST_ROUNDS = 100;

  private volatile boolean closed;

  WarmUp(int rightSides) {
    Thread.ofPlatform().daemon().name("rapnet-warm-up").start(() -> run(rightSides));
  }

  /** Does not wait; the thread ends within an iteration. */
  @Override
  public void close() {
    closed = true;
  }

  private void run(int rightSides) {
    DistributedMatrix matrix = sample();
    double[][] b = new double[Math.min(rightSides, Backend.BLOCK_COLUMNS)][];
    Arrays.fill(b, NormalNumbers.fill(matrix.rows(), 1));
    StopRule rule =
        new StopRule(
            1e-8, 0, 100, () -> closed ? Optional.of(StopReason.INTERRUPTED) : Optional.empty());
    for (int round = 0; round < MOST_ROUNDS && !closed; round++) {
      SolveResult _ =
          Solver.setUp(Workers.SERIAL, new CpuBackend(Workers.SERIAL), matrix, new SolverOptions())
              .solve(b, null, rule);
    }
  }

  /**
   * Half a regular grid and half an irregular one: a path not taken here would be compiled again.
   */
  private static DistributedMatrix sample() {
    int rows = SIDE * SIDE;
    CsrMatrix local =
        CsrBuilder.build(
            Workers.SERIAL,
            rows,
            rows,
            (row, sum) -> {
              for (int distance : new int[] {-SIDE - 1, -SIDE, -1, 1, SIDE, SIDE + 1}) {
                int other = row + distance;
                int lower = Math.min(row, other);
                boolean diagonal = Math.abs(distance) > SIDE;
                if (lower >= 0
                    && other < rows
                    && (!diagonal || (lower > rows / 2 && Integer.bitCount(lower) % 2 == 0))) {
                  sum.add(other, -1);
                  sum.add(row, 1.0001);
                }
              }
            });
    RowLayout layout = RowLayout.even(new SingleProcess(), rows);
    return new DistributedMatrix(layout, Halo.of(LocalIndex.covering(layout)), local);
  }
}
