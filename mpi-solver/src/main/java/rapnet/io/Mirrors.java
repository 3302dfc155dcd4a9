package rapnet.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.dist.Triplets;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** Compares each entry of a square matrix with its image across the diagonal. */
final class Mirrors {
  private final Workers workers;
  private final DistributedMatrix matrix;
  private final BitSet hasImage = new BitSet();
  private final double[] image;
  private long paired;
  private long unpaired;
  private long unequal;
  private String firstFault = "";

  /** Collective. */
  Mirrors(Workers workers, DistributedMatrix matrix) {
    this.workers = workers;
    this.matrix = matrix;
    CsrMatrix local = matrix.local();
    Triplets swapped = new Triplets(local.entries());
    forEachEntry((row, column, entry) -> swapped.add(column, row, local.value()[entry]));
    DistributedMatrix transposed = assemble(swapped);
    image = new double[local.entries()];
    findImages(transposed);
    forEachEntry(this::count);
    long[] counts = {paired, unpaired, unequal};
    matrix.comm().allReduce(counts, counts.length, Reduction.SUM);
    paired = counts[0];
    unpaired = counts[1];
    unequal = counts[2];
  }

  /** On all ranks, the entries off the diagonal that have an image. */
  long paired() {
    return paired;
  }

  /** On all ranks, the entries that have none. */
  long unpaired() {
    return unpaired;
  }

  /** Collective. Names the first entry that is not mirrored exactly, counting from 1. */
  void requireSymmetric(Path path) {
    Together.run(
        matrix.comm(),
        () -> {
          if (!firstFault.isEmpty()) {
            throw new BadInputException(path + ": " + firstFault);
          }
        });
  }

  /** Collective. The file of this matrix, with the missing images added. */
  MatrixFile symmetrised(MatrixFile file) {
    if (unequal > 0) {
      return file.with(symmetric())
          .noting(
              "the two directions of %s edges differ in weight; the larger is used"
                  .formatted(unequal / 2));
    }
    return unpaired == 0 ? file : file.with(symmetric());
  }

  private DistributedMatrix symmetric() {
    double[] value = matrix.local().value();
    Triplets both = new Triplets(2 * value.length - hasImage.cardinality());
    forEachEntry(
        (row, column, entry) -> {
          if (hasImage.get(entry)) {
            both.add(row, column, Math.max(value[entry], image[entry]));
          } else {
            both.add(row, column, value[entry]);
            both.add(column, row, value[entry]);
          }
        });
    return assemble(both);
  }

  private void findImages(DistributedMatrix transposed) {
    CsrMatrix own = matrix.local();
    CsrMatrix other = transposed.local();
    int[] ownColumn = transposed.halo().index().numbersIn(matrix.halo().index());
    int[] slotOf = new int[own.columns()];
    Arrays.fill(slotOf, -1);
    for (int row = 0; row < own.rows(); row++) {
      for (int entry = own.rowStart()[row]; entry < own.rowStart()[row + 1]; entry++) {
        slotOf[own.column()[entry]] = entry;
      }
      for (int entry = other.rowStart()[row]; entry < other.rowStart()[row + 1]; entry++) {
        int column = ownColumn[other.column()[entry]];
        if (column >= 0 && slotOf[column] >= own.rowStart()[row]) {
          hasImage.set(slotOf[column]);
          image[slotOf[column]] = other.value()[entry];
        }
      }
    }
  }

  private void count(long row, long column, int entry) {
    boolean found = hasImage.get(entry);
    boolean equal = found && Double.compare(matrix.local().value()[entry], image[entry]) == 0;
    paired += found && row != column ? 1 : 0;
    unpaired += found ? 0 : 1;
    unequal += found && !equal ? 1 : 0;
    if (!equal && firstFault.isEmpty()) {
      firstFault =
          "vertex %s lists %s, which %s"
              .formatted(
                  row + 1, column + 1, found ? "lists it with another weight" : "does not list it");
    }
  }

  private DistributedMatrix assemble(Triplets triplets) {
    return Assembly.fromTriplets(workers, matrix.rows(), matrix.rows(), triplets);
  }

  private void forEachEntry(EntryAction action) {
    CsrMatrix local = matrix.local();
    LocalIndex index = matrix.halo().index();
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        action.take(matrix.rows().first() + row, index.global(local.column()[entry]), entry);
      }
    }
  }

  private interface EntryAction {
    void take(long row, long column, int entry);
  }
}
