package rapnet.precond.lu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The LU factors of a whole matrix on one rank. There is no pivoting, which an M-matrix does not
 * need. For any other, the Krylov method around the factors repairs what a small pivot spoils.
 */
final class Multifrontal {
  // The diagonal grows by this share, so that rounding cannot turn the last pivot of a singular or
  // nearly decoupled part.
  private static final double SHIFT = 0x1p-46;

  private final List<Factored> factored = new ArrayList<>();

  /** The pivots' rows whole, and the later rows' multipliers. */
  private record Factored(int[] rows, int pivots, double[][] values) {}

  Multifrontal(Workers workers, CsrMatrix matrix, List<Front> fronts) {
    CsrMatrix transposed = matrix.transpose();
    // A row's place in the present front, or -1 once it is eliminated.
    int[] place = new int[matrix.rows()];
    IdentityHashMap<Front, double[][]> complements = new IdentityHashMap<>();
    for (Front front : fronts) {
      for (int at = 0; at < front.width(); at++) {
        place[front.rows()[at]] = at;
      }
      double[][] dense = new double[front.width()][front.width()];
      double[] floor = addEntries(matrix, transposed, front, place, dense);
      for (Front child : front.children()) {
        addComplement(child, Objects.requireNonNull(complements.remove(child)), place, dense);
      }
      DenseElimination.run(workers, dense, floor);
      double[][] kept = new double[front.width()][];
      Arrays.setAll(
          kept, at -> at < front.pivots() ? dense[at] : Arrays.copyOf(dense[at], front.pivots()));
      factored.add(new Factored(front.rows(), front.pivots(), kept));
      complements.put(front, dense);
      Arrays.stream(front.rows(), 0, front.pivots()).forEach(row -> place[row] = -1);
    }
  }

  /** Overwrites a right-hand side with its solution. */
  void solve(double[] x) {
    for (Factored front : factored) {
      for (int at = 1; at < front.rows().length; at++) {
        x[front.rows()[at]] -= product(front, at, 0, Math.min(at, front.pivots()), x);
      }
    }
    for (Factored front : factored.reversed()) {
      for (int at = front.pivots() - 1; at >= 0; at--) {
        int row = front.rows()[at];
        x[row] =
            (x[row] - product(front, at, at + 1, front.rows().length, x)) / front.values()[at][at];
      }
    }
  }

  private static double product(Factored front, int row, int from, int to, double[] x) {
    double[] values = front.values()[row];
    double sum = 0;
    for (int at = from; at < to; at++) {
      sum += values[at] * x[front.rows()[at]];
    }
    return sum;
  }

  /** Adds the pivots' rows and columns, and returns their shifts. */
  private static double[] addEntries(
      CsrMatrix matrix, CsrMatrix transposed, Front front, int[] place, double[][] dense) {
    double[] shifts = new double[front.pivots()];
    for (int at = 0; at < shifts.length; at++) {
      int row = front.rows()[at];
      for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
        int to = place[matrix.column()[entry]];
        if (to >= 0) {
          dense[at][to] = matrix.value()[entry];
        }
      }
      for (int entry = transposed.rowStart()[row];
          entry < transposed.rowStart()[row + 1];
          entry++) {
        int from = place[transposed.column()[entry]];
        if (from >= shifts.length) {
          dense[from][at] = transposed.value()[entry];
        }
      }
      // An infinite pivot leaves the unknown of an empty row zero.
      shifts[at] = dense[at][at] == 0 ? Double.POSITIVE_INFINITY : SHIFT * Math.abs(dense[at][at]);
      dense[at][at] *= 1 + SHIFT;
    }
    return shifts;
  }

  private static void addComplement(Front child, double[][] values, int[] place, double[][] dense) {
    int[] to = Arrays.stream(child.rows()).map(row -> place[row]).toArray();
    for (int row = child.pivots(); row < to.length; row++) {
      double[] source = values[row];
      double[] target = dense[to[row]];
      for (int at = child.pivots(); at < to.length; at++) {
        target[to[at]] += source[at];
      }
    }
  }
}
