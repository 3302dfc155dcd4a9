package rapnet.app.io;

import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.RowSum;
import rapnet.threads.Workers;

/** Turns a graph's weights W into its Laplacian D - W. */
public final class GraphLaplacian {
  private GraphLaplacian() {}

  /**
   * Collective. Self-loops and zero weights are left out, so a vertex without edges has an empty
   * row. A directed graph stays directed: D holds the weights that leave each vertex, and rows sum
   * to zero. Negative weights and a matrix that is not square are refused.
   *
   * @param adjacency with the same layout for rows and columns
   */
  public static DistributedMatrix of(Workers workers, DistributedMatrix adjacency) {
    CsrMatrix weights = adjacency.local();
    LocalIndex index = adjacency.halo().index();
    CsrMatrix laplacian =
        Together.get(
            adjacency.comm(),
            () -> {
              check(adjacency);
              return CsrBuilder.build(
                  workers,
                  weights.rows(),
                  weights.columns(),
                  (row, sum) -> fill(weights, index, row, sum));
            });
    return new DistributedMatrix(adjacency.rows(), adjacency.halo(), laplacian);
  }

  private static void fill(CsrMatrix weights, LocalIndex index, int row, RowSum sum) {
    double degree = 0;
    for (int entry = weights.rowStart()[row]; entry < weights.rowStart()[row + 1]; entry++) {
      int column = weights.column()[entry];
      if (column != row && weights.value()[entry] != 0) {
        // Holds the diagonal's place, so that ascending columns stay so.
        if (index.global(column) > index.global(row)) {
          sum.add(row, 0);
        }
        sum.add(column, -weights.value()[entry]);
        degree += weights.value()[entry];
      }
    }
    if (degree != 0) {
      sum.add(row, degree);
    }
  }

  private static void check(DistributedMatrix adjacency) {
    if (adjacency.rows().total() != adjacency.columns().total()) {
      throw new BadInputException(
          "a graph's adjacency matrix must be square, not %s x %s"
              .formatted(adjacency.rows().total(), adjacency.columns().total()));
    }
    CsrMatrix weights = adjacency.local();
    LocalIndex index = adjacency.halo().index();
    for (int row = 0; row < weights.rows(); row++) {
      for (int entry = weights.rowStart()[row]; entry < weights.rowStart()[row + 1]; entry++) {
        int column = weights.column()[entry];
        if (column != row && weights.value()[entry] < 0) {
          throw new BadInputException(
              "the graph has the negative weight %s in row %s, column %s (counting from 1); if this is already the system's matrix, leave out --laplacian"
                  .formatted(
                      weights.value()[entry], index.global(row) + 1, index.global(column) + 1));
        }
      }
    }
  }
}
