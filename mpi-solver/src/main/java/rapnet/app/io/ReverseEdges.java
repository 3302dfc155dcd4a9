package rapnet.app.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Triplets;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** Compares each entry (i, j) of a square matrix with its reverse, the entry (j, i). */
final class ReverseEdges {
  private final Workers workers;
  private final DistributedMatrix matrix;
  private final BitSet hasReverse = new BitSet();
  private final double[] reverse;
  private long paired;
  private long unpaired;
  private long unequal;
  private String firstFault = "";

  /** Collective. */
  ReverseEdges(Workers workers, DistributedMatrix matrix) {
    this.workers = workers;
    this.matrix = matrix;
    CsrMatrix own = matrix.local();
    reverse = new double[own.entries()];
    DistributedMatrix transposed = matrix.transpose(workers);
    CsrMatrix other = transposed.local();
    int[] otherColumn = matrix.halo().index().numbersIn(transposed.halo().index());
    int[] slotOf = new int[other.columns()];
    Arrays.fill(slotOf, -1);
    for (int row = 0; row < own.rows(); row++) {
      for (int slot = other.rowStart()[row]; slot < other.rowStart()[row + 1]; slot++) {
        slotOf[other.column()[slot]] = slot;
      }
      for (int entry = own.rowStart()[row]; entry < own.rowStart()[row + 1]; entry++) {
        int column = otherColumn[own.column()[entry]];
        if (column >= 0 && slotOf[column] >= other.rowStart()[row]) {
          hasReverse.set(entry);
          reverse[entry] = other.value()[slotOf[column]];
        }
        count(row, entry);
      }
    }
  }

  /** Collective. Counts the entries off the diagonal that have a reverse. */
  long paired() {
    return matrix.comm().reduce(paired, Reduction.SUM);
  }

  /** Collective. Counts the entries that have no reverse. */
  long unpaired() {
    return matrix.comm().reduce(unpaired, Reduction.SUM);
  }

  /** Collective. Names the first entry that differs from its reverse, counting from 1. */
  void requireSymmetric(Path path) {
    Together.run(
        matrix.comm(),
        () -> {
          if (!firstFault.isEmpty()) {
            throw new BadInputException(path + ": " + firstFault);
          }
        });
  }

  /** Collective. Adds the missing reverses to the matrix, which that file holds. */
  MatrixFile symmetrised(MatrixFile file) {
    long differing = matrix.comm().reduce(unequal, Reduction.SUM) / 2;
    if (differing > 0) {
      return file.with(symmetric())
          .noting(
              "the two directions of %s edges differ in weight; the larger is used"
                  .formatted(differing));
    }
    return unpaired() == 0 ? file : file.with(symmetric());
  }

  private DistributedMatrix symmetric() {
    CsrMatrix local = matrix.local();
    Triplets both = new Triplets(2 * local.entries() - hasReverse.cardinality());
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        long from = matrix.rows().first() + row;
        long to = matrix.halo().index().global(local.column()[entry]);
        double value = local.value()[entry];
        if (hasReverse.get(entry)) {
          both.add(from, to, Math.max(value, reverse[entry]));
        } else {
          both.add(from, to, value);
          both.add(to, from, value);
        }
      }
    }
    return Assembly.fromTriplets(workers, matrix.rows(), matrix.rows(), both);
  }

  private void count(int row, int entry) {
    int column = matrix.local().column()[entry];
    double value = matrix.local().value()[entry];
    boolean found = hasReverse.get(entry);
    // Adding zero makes -0 into 0.
    boolean equal = found && Double.compare(value + 0.0, reverse[entry] + 0.0) == 0;
    paired += found && row != column ? 1 : 0;
    unpaired += found ? 0 : 1;
    unequal += found && !equal ? 1 : 0;
    if (!equal && firstFault.isEmpty()) {
      firstFault =
          "vertex %s lists %s, which %s"
              .formatted(
                  matrix.rows().first() + row + 1,
                  matrix.halo().index().global(column) + 1,
                  found ? "lists it with another weight" : "does not list it");
    }
  }
}
