package rapnet.app.gallery;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import rapnet.analysis.Level;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Cuts small systems out of a large one by randomised breadth-first search, which follows entries
 * in both directions. Safe to use from several threads.
 */
public final class Patches {
  // A diagonal that shrinks below this share of itself is zero but for rounding.
  private static final double CANCELLED = 1e-12;

  private final DistributedMatrix whole;
  private final CsrMatrix matrix;
  private final int[] neighbourStart;
  private final int[] neighbour;

  /** Takes a square matrix that lives on one rank. */
  public Patches(DistributedMatrix whole) {
    if (whole.comm().size() != 1 || whole.rows().total() != whole.columns().total()) {
      throw new IllegalArgumentException("patches need a square matrix on one rank");
    }
    this.whole = whole;
    matrix = whole.local();
    neighbourStart = new int[matrix.rows() + 1];
    CsrMatrix[] directions = {matrix, matrix.transpose()};
    int[] listedFor = new int[matrix.rows()];
    Arrays.fill(listedFor, -1);
    IntArrayList found = new IntArrayList();
    for (int row = 0; row < matrix.rows(); row++) {
      listedFor[row] = row;
      for (CsrMatrix direction : directions) {
        for (int at = direction.rowStart()[row]; at < direction.rowStart()[row + 1]; at++) {
          int other = direction.column()[at];
          if (direction.value()[at] != 0 && listedFor[other] != row) {
            listedFor[other] = row;
            found.add(other);
          }
        }
      }
      neighbourStart[row + 1] = found.size();
    }
    neighbour = found.toArray();
  }

  public boolean isSymmetric() {
    return Level.finest(Workers.SERIAL, whole, whole.rows().ownedIndices()).symmetric();
  }

  /**
   * A one-rank matrix of so many rows, or of all if there are fewer, in their order in the whole.
   * Entries that are cut off are added to the diagonal, so rows keep their sums; a diagonal that
   * would vanish or change sign stays as it was. The cost follows the chosen rows' lengths.
   */
  public DistributedMatrix sample(int rows, RandomGenerator random) {
    return cut(rows, true, random);
  }

  /** As {@link #sample}, but drops the entries that are cut off, so a definite matrix stays so. */
  public DistributedMatrix submatrix(int rows, RandomGenerator random) {
    return cut(rows, false, random);
  }

  private DistributedMatrix cut(int rows, boolean keepsSums, RandomGenerator random) {
    int[] chosen = search(Math.min(rows, matrix.rows()), random);
    Arrays.sort(chosen);
    return GeneratedRows.build(
        Workers.SERIAL,
        RowLayout.even(new SingleProcess(), chosen.length),
        (row, sink) -> listRow(chosen, chosen[(int) row], keepsSums, sink));
  }

  private int[] search(int rows, RandomGenerator random) {
    int[] queue = new int[rows];
    IntHashSet seen = new IntHashSet(rows);
    int head = 0;
    while (seen.size() < rows) {
      int[] candidates;
      if (head == seen.size()) {
        candidates = new int[] {random.nextInt(matrix.rows())};
      } else {
        int node = queue[head++];
        candidates = Arrays.copyOfRange(neighbour, neighbourStart[node], neighbourStart[node + 1]);
      }
      for (int left = candidates.length; left > 0 && seen.size() < rows; left--) {
        int drawn = random.nextInt(left);
        if (seen.add(candidates[drawn])) {
          queue[seen.size() - 1] = candidates[drawn];
        }
        candidates[drawn] = candidates[left - 1];
      }
    }
    return queue;
  }

  private void listRow(int[] chosen, int row, boolean keepsSums, GeneratedRows.Sink sink) {
    int from = matrix.rowStart()[row];
    int[] place = new int[matrix.rowLength(row)];
    double cutOff = 0;
    for (int i = 0; i < place.length; i++) {
      place[i] = Arrays.binarySearch(chosen, matrix.column()[from + i]);
      if (place[i] < 0 && keepsSums) {
        cutOff += matrix.value()[from + i];
      }
    }
    for (int i = 0; i < place.length; i++) {
      if (place[i] >= 0) {
        double value = matrix.value()[from + i];
        sink.add(place[i], matrix.column()[from + i] == row ? lumped(value, cutOff) : value);
      }
    }
  }

  private static double lumped(double diagonal, double cutOff) {
    double sum = diagonal + cutOff;
    return sum * Math.signum(diagonal) > CANCELLED * Math.abs(diagonal) ? sum : diagonal;
  }
}
