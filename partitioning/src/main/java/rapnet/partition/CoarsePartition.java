package rapnet.partition;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.Assembly;
import rapnet.dist.Components;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.dist.Triplets;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * Partitions a matrix's graph on one rank, which is given only the graph of the {@link Cells}. Its
 * edges are weighed by a sample of the rows.
 */
public final class CoarsePartition {
  // Fewer cells could not balance the parts.
  private static final int CELLS_A_RANK = 128;
  private static final int FEWEST_CELLS = 1024;
  private static final int SAMPLED_ENTRIES_A_CELL = 300;
  // A hub is cut wherever it goes, and would hide the structure of the rest.
  private static final int HUB_LENGTH = 1000;
  private static final int HUB_LENGTH_OVER_MEAN = 20;
  private static final double TOLERATED_UNREACHED = 0.02;
  private static final int FEWEST_CELLS_A_PART = 8;

  /** Partitions a graph within one process. */
  @FunctionalInterface
  public interface Partitioner {
    /** Each vertex's part. The graph is symmetric, has no loops, and has whole positive weights. */
    int[] partition(CsrMatrix graph, int[] vertexWeight, int parts);
  }

  private CoarsePartition() {}

  /** Collective. The rank of each owned row of a square matrix. */
  public static int[] owners(Workers workers, DistributedMatrix matrix, Partitioner partitioner) {
    Communicator comm = matrix.comm();
    long size = matrix.rows().total();
    long entries = matrix.countEntries();
    int cells = (int) Math.min(size, Math.max(FEWEST_CELLS, (long) CELLS_A_RANK * comm.size()));
    long hubLength = Math.max(HUB_LENGTH, HUB_LENGTH_OVER_MEAN * entries / size);
    int[] cell = cover(workers, matrix, cells, hubLength);
    dissolveLarge(comm, cell, cells);
    long[] weight = Blocks.weights(matrix.local());
    long[] cellWeight = sumByCell(comm, cell, weight, cells);

    RowLayout coarse = RowLayout.even(comm, cells);
    int stride = Math.clamp(entries / cells / SAMPLED_ENTRIES_A_CELL, 1, Integer.MAX_VALUE / 2);
    Triplets edges = sampleEdges(matrix, cell, stride, hubLength);
    int first = (int) coarse.first();
    int[] part =
        GatheredPartition.owners(
            workers,
            Assembly.fromTriplets(workers, coarse, coarse, edges),
            Arrays.copyOfRange(cellWeight, first, first + coarse.owned()),
            partitioner);
    long[] partOfCell = new long[cells];
    for (int i = 0; i < part.length; i++) {
      partOfCell[first + i] = part[i];
    }
    comm.allReduce(partOfCell, cells, Reduction.SUM);

    int[] owner = new int[cell.length];
    IntStream.Builder found = IntStream.builder();
    for (int row = 0; row < cell.length; row++) {
      if (cell[row] == Cells.UNREACHED) {
        found.add(row);
      } else {
        owner[row] = (int) partOfCell[cell[row]];
      }
    }
    int[] loose = found.build().toArray();
    int[] dealt = Blocks.owners(comm, Permutations.select(weight, loose));
    for (int i = 0; i < loose.length; i++) {
      owner[loose[i]] = dealt[i];
    }
    return owner;
  }

  /**
   * Collective. Cells that miss many rows grow again, against the edges too. A connected part that
   * has no seed then joins some cell whole.
   */
  private static int[] cover(Workers workers, DistributedMatrix matrix, int cells, long hubLength) {
    int[] cell = Cells.grow(matrix, cells, hubLength);
    long unreached = 0;
    for (int own : cell) {
      unreached += own == Cells.UNREACHED ? 1 : 0;
    }
    if (matrix.comm().reduce(unreached, Reduction.SUM)
        <= TOLERATED_UNREACHED * matrix.rows().total()) {
      return cell;
    }
    LocalIndex index = matrix.halo().index();
    CsrMatrix both = matrix.local().plusTranspose(workers);
    cell = Cells.grow(Assembly.fromPartialRows(workers, index, index, both), cells, hubLength);
    Components parts = Components.of(workers, matrix, false);
    for (int row = 0; row < cell.length; row++) {
      if (cell[row] == Cells.UNREACHED) {
        cell[row] = (int) (parts.halo().index().global(parts.ofRow()[row]) % cells);
      }
    }
    return cell;
  }

  /**
   * Collective. A cell that has swallowed much of the graph, as in a small world, cannot be
   * balanced.
   */
  private static void dissolveLarge(Communicator comm, int[] cell, int cells) {
    long[] ones = new long[cell.length];
    Arrays.fill(ones, 1);
    long[] size = sumByCell(comm, cell, ones, cells);
    long largest = Arrays.stream(size).sum() / FEWEST_CELLS_A_PART / comm.size();
    for (int row = 0; row < cell.length; row++) {
      if (cell[row] != Cells.UNREACHED && size[cell[row]] > Math.max(1, largest)) {
        cell[row] = Cells.UNREACHED;
      }
    }
  }

  private static long[] sumByCell(Communicator comm, int[] cell, long[] ofRow, int cells) {
    long[] sums = new long[cells];
    for (int row = 0; row < cell.length; row++) {
      if (cell[row] != Cells.UNREACHED) {
        sums[cell[row]] += ofRow[row];
      }
    }
    comm.allReduce(sums, cells, Reduction.SUM);
    return sums;
  }

  /** Collective. The edges between cells, in both directions. */
  private static Triplets sampleEdges(
      DistributedMatrix matrix, int[] cell, int stride, long hubLength) {
    long[] owned = new long[cell.length];
    Arrays.setAll(owned, row -> cell[row]);
    long[] cellOf = matrix.halo().extend(owned);
    CsrMatrix local = matrix.local();
    Triplets edges = new Triplets();
    for (long row = 0; row < cell.length; row += stride) {
      int at = (int) row;
      if (cell[at] == Cells.UNREACHED || local.rowLength(at) > hubLength) {
        continue;
      }
      for (int entry = local.rowStart()[at]; entry < local.rowStart()[at + 1]; entry++) {
        long other = cellOf[local.column()[entry]];
        if (other != cell[at] && other != Cells.UNREACHED) {
          edges.add(cell[at], other, 1);
          edges.add(other, cell[at], 1);
        }
      }
    }
    return edges;
  }
}
