package rapnet.eigen;

import static rapnet.eigen.Tiles.WIDTH;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import rapnet.backend.Workspace;
import rapnet.comm.Channel;
import rapnet.comm.Route;
import rapnet.dist.Selection;
import rapnet.threads.Workers;

/** Projects the zero modes out of blocks, at a cost that does not grow with their number. */
final class Deflation {
  private static final int ROWS_A_TASK = 2048;
  private static final ValueLayout.OfDouble NUMBER = ValueLayout.JAVA_DOUBLE_UNALIGNED;

  private final Workers workers;
  private final double[] entry;
  private final Selection parts;
  private final Channel toOwners;
  private final Channel toGhosts;
  // By panel, and then by part and column.
  private double[][] sums = {};

  /** Collective. The modes' rows are in storage order. */
  Deflation(Workers workers, Workspace work, ZeroModes modes) {
    this.workers = workers;
    entry = modes.entry();
    parts = modes.selection();
    Route route = parts.halo().toGhosts();
    toOwners = work.open(route.reversed(), WIDTH * Double.BYTES);
    toGhosts = work.open(route, WIDTH * Double.BYTES);
  }

  /** Collective. */
  void apply(Block block) {
    if (sums.length < block.used()) {
      sums = new double[block.used()][parts.halo().index().size() * WIDTH];
    }
    int[] slot = parts.source();
    workers.forEachBlock(
        block.used(), 1, (panel, _, _) -> measure(block.array(panel), sums[panel]));
    for (int panel = 0; panel < block.used(); panel++) {
      double[] values = block.array(panel);
      double[] totals = sums[panel];
      if (parts.halo().toGhosts().comm().size() > 1) {
        sumOverRanks(totals);
      }
      workers.forEachBlock(
          slot.length,
          ROWS_A_TASK,
          (from, to, _) -> {
            for (int row = from; row < to; row++) {
              Tiles.addRow(-entry[row], totals, slot[row] * WIDTH, values, row * WIDTH);
            }
          });
    }
  }

  private void measure(double[] values, double[] totals) {
    int[] slot = parts.source();
    Arrays.fill(totals, 0);
    for (int row = 0; row < slot.length; row++) {
      Tiles.addRow(entry[row], values, row * WIDTH, totals, slot[row] * WIDTH);
    }
  }

  private void sumOverRanks(double[] totals) {
    int[] shared = parts.halo().shared();
    int firstGhost = parts.halo().index().owned() * WIDTH;
    int ghosts = totals.length - firstGhost;
    MemorySegment.copy(totals, firstGhost, toOwners.sendBuffer(), NUMBER, 0, ghosts);
    toOwners.start();
    toOwners.finish();
    for (int i = 0; i < shared.length * WIDTH; i++) {
      totals[shared[i / WIDTH] * WIDTH + i % WIDTH] +=
          toOwners.receiveBuffer().getAtIndex(NUMBER, i);
    }
    for (int i = 0; i < shared.length * WIDTH; i++) {
      toGhosts.sendBuffer().setAtIndex(NUMBER, i, totals[shared[i / WIDTH] * WIDTH + i % WIDTH]);
    }
    toGhosts.start();
    toGhosts.finish();
    MemorySegment.copy(toGhosts.receiveBuffer(), NUMBER, 0, totals, firstGhost, ghosts);
  }
}
