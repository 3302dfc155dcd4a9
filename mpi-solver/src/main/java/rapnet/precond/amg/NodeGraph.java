package rapnet.precond.amg;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.RowLayout;
import rapnet.dist.Selection;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * A level with the rows of each node merged into one, so that aggregates hold whole nodes. A node's
 * rows may lie on several ranks. Every method is collective.
 *
 * @param nodes the node of each row
 * @param graph a Laplacian, weighted by the norms of the blocks of the matrix with a unit diagonal
 * @param free for each owned row, whether it is coupled to others; a Dirichlet row is not
 */
record NodeGraph(Aggregates nodes, Level graph, boolean[] free) {
  // With the diagonal scaled to one, a penalty row's off-diagonal magnitudes sum to less than this.
  private static final double LEAST_COUPLING = 0.01;
  private static final int BLOCK_ROWS = 1024;

  /** The finest level's nodes. Each belongs to the rank that has its first row. */
  static Aggregates finestNodes(Level level, int blockSize) {
    long[] labels = level.labels();
    long[] nodeOfRow = Arrays.stream(labels).map(label -> label / blockSize).toArray();
    int[] leads =
        IntStream.range(0, labels.length).filter(row -> labels[row] % blockSize == 0).toArray();
    RowLayout layout = RowLayout.owning(level.comm(), leads.length);
    // Each row looks up its node's new index in a distributed table, indexed by the user's numbers.
    Selection directory = Selection.of(RowLayout.even(level.comm(), layout.total()), nodeOfRow);
    Halo halo = directory.halo();
    long[] place = new long[halo.index().size()];
    for (int node = 0; node < leads.length; node++) {
      place[directory.source()[leads[node]]] = layout.first() + node;
    }
    return new Aggregates(
        layout,
        directory.from(halo.combine(place, Reduction.MAX)),
        Permutations.select(nodeOfRow, leads));
  }

  static NodeGraph of(Workers workers, Level level, Aggregates nodes) {
    DistributedMatrix matrix = level.matrix();
    CsrMatrix local = matrix.local();
    double[] factor = matrix.halo().extend(SpectralRadius.inverseRoots(workers, level));
    double[] squares = new double[local.entries()];
    boolean[] free = new boolean[local.rows()];
    workers.forEachBlock(
        local.rows(),
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            free[row] = squareRow(local, row, factor, squares);
          }
        });
    DistributedMatrix blocks =
        Galerkin.sum(workers, matrix.withValues(squares), nodes, nodes.prolongation(matrix.rows()));
    DistributedMatrix laplacian = blocks.withValues(laplacian(blocks.local()));
    RowSummary summary = RowSummary.of(workers, laplacian.local());
    return new NodeGraph(
        nodes,
        new Level(laplacian, summary, nodes.labels(), summary.diagonal(), level.symmetric()),
        free);
  }

  /** The aggregate of each row; one that is not free has none. */
  Aggregates aggregate(Workers workers, int depth) {
    Aggregates ofNodes = Aggregation.of(workers, graph, depth, Coarsening.NODAL);
    long[] ofRow = Selection.of(nodes.layout(), nodes.ofRow()).from(ofNodes.ofRow());
    Arrays.setAll(ofRow, row -> free[row] ? ofRow[row] : -1);
    return new Aggregates(ofNodes.layout(), ofRow, ofNodes.labels());
  }

  /** Stores the squares of a row's scaled off-diagonal entries, and returns whether it is free. */
  private static boolean squareRow(CsrMatrix local, int row, double[] factor, double[] squares) {
    double coupling = 0;
    for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
      int column = local.column()[entry];
      double scaled = column == row ? 0 : local.value()[entry] * factor[row] * factor[column];
      coupling += Math.abs(scaled);
      squares[entry] = scaled * scaled;
    }
    return coupling > LEAST_COUPLING;
  }

  private static double[] laplacian(CsrMatrix squares) {
    double[] value = new double[squares.entries()];
    for (int node = 0; node < squares.rows(); node++) {
      double sum = 0;
      for (int entry = squares.rowStart()[node]; entry < squares.rowStart()[node + 1]; entry++) {
        value[entry] = squares.column()[entry] == node ? 0 : -Math.sqrt(squares.value()[entry]);
        sum -= value[entry];
      }
      int diagonal = squares.find(node, node);
      if (diagonal >= 0) {
        value[diagonal] = sum;
      }
    }
    return value;
  }
}
