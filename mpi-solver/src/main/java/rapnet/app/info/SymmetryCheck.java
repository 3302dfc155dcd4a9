package rapnet.app.info;

import java.util.Arrays;
import rapnet.analysis.Level;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;

/**
 * How a square matrix compares with its transpose. A stored zero counts as no entry.
 *
 * @param asymmetry the largest difference of a_ij and a_ji, over the size of their rows
 * @param unmatched the entries a_ij for which a_ji is zero
 */
public record SymmetryCheck(Kind kind, double asymmetry, long unmatched) {
  private static final double ROUNDING = 1e-12;

  /** The kinds of symmetry. A matrix gets the first that holds. */
  public enum Kind {
    EXACT,
    ROUNDING,
    SKEW,
    PATTERN,
    NONE
  }

  public boolean isSymmetric() {
    return kind == Kind.EXACT || kind == Kind.ROUNDING;
  }

  /** Collective. */
  static SymmetryCheck of(Level level, DistributedMatrix transposed) {
    DistributedMatrix matrix = level.matrix();
    CsrMatrix local = matrix.local();
    CsrMatrix images = transposed.local();
    double[] ownedSize = new double[local.rows()];
    Arrays.setAll(ownedSize, row -> Math.sqrt(level.summary().norm(row)));
    double[] size = matrix.halo().extend(ownedSize);
    int[] renumbered = transposed.halo().index().numbersIn(matrix.halo().index());
    double[] image = new double[local.columns()];
    Tally tally = new Tally();
    for (int row = 0; row < local.rows(); row++) {
      scatter(images, row, renumbered, true, image);
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        int column = local.column()[entry];
        tally.add(local.value()[entry], image[column], size[row] * size[column]);
      }
      scatter(images, row, renumbered, false, image);
    }
    return tally.total(matrix.comm());
  }

  /** Sets or clears a row in a dense array, which may lack some of its columns. */
  private static void scatter(
      CsrMatrix matrix, int row, int[] renumbered, boolean sets, double[] dense) {
    for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
      int column = renumbered[matrix.column()[entry]];
      if (column >= 0) {
        dense[column] = sets ? matrix.value()[entry] : 0;
      }
    }
  }

  private static final class Tally {
    private double asymmetry;
    private long unequal;
    private long unopposed;
    private long unmatched;

    void add(double value, double image, double rowSize) {
      unopposed += value == -image ? 0 : 1;
      if (value == image || (Double.isNaN(value) && Double.isNaN(image))) {
        return;
      }
      unequal++;
      unmatched += image == 0 ? 1 : 0;
      double larger = Math.max(Math.abs(value), Math.abs(image));
      double scale = Double.isFinite(rowSize) ? Math.max(rowSize, larger) : larger;
      double difference = Math.abs(value - image) / scale;
      asymmetry = Math.max(asymmetry, Double.isFinite(difference) ? difference : 1);
    }

    SymmetryCheck total(Communicator comm) {
      long[] counts = {unequal, unopposed, unmatched};
      comm.allReduce(counts, counts.length, Reduction.SUM);
      double largest = comm.reduce(asymmetry, Reduction.MAX);
      Kind kind;
      if (largest <= ROUNDING) {
        kind = counts[0] == 0 ? Kind.EXACT : Kind.ROUNDING;
      } else if (counts[1] == 0) {
        kind = Kind.SKEW;
      } else {
        kind = counts[2] == 0 ? Kind.PATTERN : Kind.NONE;
      }
      return new SymmetryCheck(kind, largest, counts[2]);
    }
  }
}
