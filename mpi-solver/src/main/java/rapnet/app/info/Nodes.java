package rapnet.app.info;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.sparse.CsrMatrix;

/** Guesses from the pattern how many consecutive rows make a node of a vector PDE. */
final class Nodes {
  private static final int[] USUAL_SIZES = {6, 5, 4, 3, 2};
  // The three neighbours in a line of a scalar stencil fill at most three quarters of their blocks.
  private static final double FULL = 0.85;

  private Nodes() {}

  /** Collective. The largest size whose runs of columns are nearly full, or one. */
  static int likelySize(DistributedMatrix matrix) {
    CsrMatrix local = matrix.local();
    LocalIndex index = matrix.halo().index();
    long[] runs = new long[USUAL_SIZES.length];
    for (int row = 0; row < local.rows(); row++) {
      int start = local.rowStart()[row];
      long[] columns = new long[local.rowLength(row)];
      Arrays.setAll(columns, i -> index.global(local.column()[start + i]));
      Arrays.sort(columns);
      for (int size = 0; size < runs.length; size++) {
        runs[size] += runsIn(columns, USUAL_SIZES[size]);
      }
    }
    matrix.comm().allReduce(runs, runs.length, Reduction.SUM);
    long entries = matrix.countEntries();
    return IntStream.range(0, runs.length)
        .filter(size -> entries >= FULL * USUAL_SIZES[size] * runs[size])
        .map(size -> USUAL_SIZES[size])
        .filter(size -> matrix.rows().total() % size == 0)
        .findFirst()
        .orElse(1);
  }

  private static int runsIn(long[] ascending, int size) {
    int runs = 0;
    for (int i = 0; i < ascending.length; i++) {
      runs += i == 0 || ascending[i] / size != ascending[i - 1] / size ? 1 : 0;
    }
    return runs;
  }
}
