package rapnet.backend.cpu;

import java.util.Arrays;
import rapnet.backend.RowOrder;
import rapnet.sparse.CsrMatrix;

/** Finds how each slice of a matrix is best stored, before {@link MatrixPacker} allocates it. */
final class SliceAnalysis {
  private static final int HEIGHT = Slices.HEIGHT;
  private static final int MOST_RUNS = 64;

  // For each stored row, these count the entries in ghost columns, and the entries in owned columns
  // that no run holds.
  final int[] remoteLength;
  final int[] gatheredLength;
  // This says for each slice whether it may have entries in ghost columns.
  final boolean[] nearGhosts;
  final SliceShape[] shapes;

  private final int[] rowStart;
  private final int[] column;
  private final RowOrder rows;
  private final RowOrder columns;
  private final int ownedColumns;
  private final boolean square;

  SliceAnalysis(CsrMatrix matrix, RowOrder rows, RowOrder columns, boolean square) {
    this.rows = rows;
    this.columns = columns;
    this.square = square;
    rowStart = matrix.rowStart();
    column = matrix.column();
    ownedColumns = columns.rows();
    remoteLength = new int[matrix.columns() > ownedColumns ? rows.rows() : 0];
    gatheredLength = new int[rows.paddedRows()];
    shapes = new SliceShape[rows.paddedRows() / HEIGHT];
    nearGhosts = new boolean[shapes.length];
  }

  void measure(int from, int to) {
    int[] runs = new int[MOST_RUNS];
    boolean remote = remoteLength.length > 0 && anyGhost(from, to);
    for (int first = from; first < to; first += HEIGHT) {
      int end = Math.min(to, first + HEIGHT);
      if (square && isShifted(first, end)) {
        shapes[first / HEIGHT] = SliceShape.shifted(distancesOf(first));
        continue;
      }
      int count = square ? findRuns(first, end, runs) : -1;
      nearGhosts[first / HEIGHT] = remote;
      for (int stored = first; stored < end && (count < 0 || remote); stored++) {
        measureRow(stored, remote);
      }
      shapes[first / HEIGHT] =
          count < 0
              ? SliceShape.gathered(square, gatheredLength, first)
              : SliceShape.stencil(Arrays.copyOf(runs, count));
    }
  }

  /** Whether these rows have a ghost column. They form a window, so their order does not matter. */
  private boolean anyGhost(int from, int to) {
    int signs = 0;
    int end = rowStart[to];
    for (int entry = rowStart[from]; entry < end; entry++) {
      signs |= ownedColumns - 1 - column[entry];
    }
    return signs < 0;
  }

  /** Whether each row of a slice is the one before, shifted by one column, as inside a grid. */
  private boolean isShifted(int first, int end) {
    int length = rowStart[first + 1] - rowStart[first];
    if (!rows.unmoved()
        || end - first < HEIGHT
        || rowStart[end] - rowStart[first] != HEIGHT * length) {
      return false;
    }
    int differences = 0;
    for (int row = first + 1; row < end; row++) {
      differences |= rowStart[row + 1] - rowStart[row] - length;
    }
    for (int entry = rowStart[first + 1]; entry < rowStart[end]; entry++) {
      differences |=
          (column[entry] - column[entry - length] - 1) | (ownedColumns - 1 - column[entry]) >> 31;
    }
    return differences == 0;
  }

  private int[] distancesOf(int row) {
    int[] distances = Arrays.copyOfRange(column, rowStart[row], rowStart[row + 1]);
    for (int run = 0; run < distances.length; run++) {
      distances[run] -= row;
    }
    return distances;
  }

  /**
   * Counts a row's entries. It assumes that a square matrix stores its diagonal; {@link
   * MatrixPacker} corrects the count where that is wrong.
   */
  private void measureRow(int stored, boolean remote) {
    int row = rows.row()[stored];
    int ghosts = 0;
    int end = remote ? rowStart[row + 1] : 0;
    for (int entry = rowStart[row]; entry < end; entry++) {
      ghosts += (ownedColumns - 1 - column[entry]) >>> 31;
    }
    gatheredLength[stored] = rowStart[row + 1] - rowStart[row] - ghosts - (square ? 1 : 0);
    if (ghosts > 0) {
      remoteLength[stored] = ghosts;
    }
  }

  /** The number of runs that hold all of a slice's entries, or -1 if it is not such a stencil. */
  private int findRuns(int first, int end, int[] runs) {
    int count = 0;
    int longest = 0;
    for (int stored = first; stored < end; stored++) {
      int row = rows.row()[stored];
      longest = Math.max(longest, rowStart[row + 1] - rowStart[row]);
      int most = Math.min(MOST_RUNS, longest + longest / 2);
      int run = -1;
      for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        if (column[entry] >= ownedColumns) {
          continue;
        }
        int distance = columns.position()[column[entry]] - stored;
        run = SliceShape.find(runs, count, distance, run + 1);
        if (run < 0) {
          if (count == most
              || first + distance < 0
              || first + distance + HEIGHT > columns.paddedRows()) {
            return -1;
          }
          run = count++;
          runs[run] = distance;
        }
      }
    }
    return count;
  }
}
