package rapnet.app.gallery.fem;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * An equation on a mesh, with one row for each node.
 *
 * @param fixed the nodes with a Dirichlet condition: their rows and columns are the identity's
 */
record Discretisation(Mesh mesh, Equation equation, UnaryOperator<Vector3> field, boolean[] fixed) {
  /** With the paper's 3D field, and Dirichlet conditions on the whole boundary. */
  static Discretisation inCube(Mesh mesh, Equation equation) {
    return new Discretisation(mesh, equation, equation::fieldInCube, mesh.onBoundary());
  }

  /**
   * Collective. The other rows are divided by their largest entry. Every row sums its cells in the
   * mesh's order, so ranks and threads change no bit, and a symmetric operator stays symmetric.
   */
  DistributedMatrix assemble(Communicator comm, Workers workers) {
    RowLayout rows = RowLayout.even(comm, mesh.nodes());
    Buckets cornersOfRow = cornersOfFreeRows(rows);
    LocalIndex index = LocalIndex.covering(rows, remoteColumns(rows, cornersOfRow));
    CsrMatrix local = Together.get(comm, () -> sumCells(workers, index, cornersOfRow));
    double[] value = local.value();
    if (comm.any(!Arrays.stream(value).allMatch(Double::isFinite))) {
      throw new BadInputException("the mesh's coordinates are too large or too small: rescale it");
    }
    double largest =
        comm.reduce(Arrays.stream(value).map(Math::abs).max().orElse(0), Reduction.MAX);
    for (int row = 0; row < rows.owned(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        value[entry] = fixed[(int) rows.first() + row] ? 1 : value[entry] / largest;
      }
    }
    return new DistributedMatrix(rows, Halo.of(index), local);
  }

  /** Where each owned node occurs in the mesh's list of corners. */
  private Buckets cornersOfFreeRows(RowLayout rows) {
    int[] nodes = mesh.cellNodes();
    int[] row = new int[nodes.length];
    Arrays.setAll(
        row, at -> rows.owns(nodes[at]) && !fixed[nodes[at]] ? nodes[at] - (int) rows.first() : -1);
    return Buckets.of(row, rows.owned());
  }

  private long[] remoteColumns(RowLayout rows, Buckets cornersOfRow) {
    if (rows.owned() == rows.total()) {
      return new long[0];
    }
    boolean[] touched = new boolean[mesh.nodes()];
    for (int at : cornersOfRow.item()) {
      for (int corner = 0; corner < mesh.corners(); corner++) {
        touched[mesh.node(at / mesh.corners(), corner)] = true;
      }
    }
    return LongStream.range(0, mesh.nodes())
        .filter(node -> touched[(int) node] && !fixed[(int) node] && !rows.owns(node))
        .toArray();
  }

  private CsrMatrix sumCells(Workers workers, LocalIndex index, Buckets cornersOfRow) {
    int corners = mesh.corners();
    return CsrBuilder.build(
        workers,
        index.owned(),
        index.size(),
        (row, sum) -> {
          sum.add(row, 0);
          double[] entries = new double[corners];
          for (int slot = cornersOfRow.start()[row]; slot < cornersOfRow.start()[row + 1]; slot++) {
            int at = cornersOfRow.item()[slot];
            int cell = at / corners;
            equation.integrate(Cell.of(mesh, cell), at % corners, field, entries);
            for (int corner = 0; corner < corners; corner++) {
              int node = mesh.node(cell, corner);
              if (!fixed[node]) {
                sum.add(index.local(node), entries[corner]);
              }
            }
          }
        });
  }
}
