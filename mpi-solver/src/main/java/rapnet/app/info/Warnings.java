package rapnet.app.info;

import java.util.List;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;

/** Warns of properties that are legal in a matrix, but usually a mistake. */
public final class Warnings {
  private Warnings() {}

  /** Collective. A sentence for each finding, the same on every rank, for a matrix of any shape. */
  public static List<String> of(DistributedMatrix matrix) {
    if (matrix.rows().total() != matrix.columns().total()) {
      return List.of();
    }
    long[] occupied = occupiedTriangles(matrix);
    matrix.comm().allReduce(occupied, occupied.length, Reduction.MAX);
    if (occupied[0] == occupied[1]) {
      return List.of();
    }
    return List.of(
        ("the matrix has no entries %s its diagonal, and is taken as triangular; if it is one"
                + " triangle of a symmetric matrix, mark the file symmetric instead of general, or"
                + " give both triangles")
            .formatted(occupied[0] == 0 ? "below" : "above"));
  }

  /** Flags entries below and above the diagonal. On most matrices it stops after a few rows. */
  private static long[] occupiedTriangles(DistributedMatrix matrix) {
    CsrMatrix local = matrix.local();
    long[] occupied = new long[2];
    for (int row = 0; row < local.rows() && occupied[0] + occupied[1] < 2; row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        long offset =
            matrix.halo().index().global(local.column()[entry]) - matrix.rows().first() - row;
        if (offset != 0 && local.value()[entry] != 0) {
          occupied[offset < 0 ? 0 : 1] = 1;
        }
      }
    }
    return occupied;
  }
}
