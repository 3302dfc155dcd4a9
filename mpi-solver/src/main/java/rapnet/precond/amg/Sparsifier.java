package rapnet.precond.amg;

import java.util.Arrays;
import java.util.stream.Stream;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.dist.TripleProduct;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Sparsifies {@code R A P} to the pattern of the plain coarse operator, by distributing each entry
 * outside it over short paths inside it (Treister and Yavneh, 2015). The product is never stored.
 */
final class Sparsifier {
  private static final int BLOCK_ROWS = 64;
  private static final int WAITING_BLOCKS_PER_THREAD = 8;

  private Sparsifier() {}

  /** Collective. {@code mass} is that of the coarse rows. */
  static DistributedMatrix apply(
      Workers workers,
      DistributedMatrix fine,
      DistributedMatrix plain,
      double[] mass,
      Transfer tentative,
      Transfer smoothed) {
    PathGraph.Fetched fetched = PathGraph.fetch(workers, plain, mass, tentative, smoothed);
    TripleProduct product =
        new TripleProduct(
            workers, smoothed.restriction(), fine, smoothed.prolongation(), fetched.ghosts());
    LocalIndex nodes = product.columns();
    CsrMatrix partial = shareRows(workers, product, fetched.numberedBy(nodes));
    DistributedMatrix coarse = Assembly.fromPartialRows(workers, nodes, nodes, partial);
    double[] ones = new double[nodes.owned()];
    Arrays.fill(ones, 1);
    setDiagonal(
        coarse.local(),
        smoothed.restriction().multiply(fine.multiply(smoothed.prolongation().multiply(ones))));
    return coarse;
  }

  /** A row adds to other rows too. Blocks are summed in order, so threads change no result. */
  private static CsrMatrix shareRows(Workers workers, TripleProduct product, PathGraph graph) {
    int threads = workers.threads();
    TripleProduct.RowFormer[] formers =
        Stream.generate(() -> product.new RowFormer())
            .limit(threads)
            .toArray(TripleProduct.RowFormer[]::new);
    PathSharing[] sharing =
        Stream.generate(() -> new PathSharing(graph)).limit(threads).toArray(PathSharing[]::new);
    double[] value = new double[graph.middle().entries()];
    int rows = product.columns().owned();
    for (int done = 0; done < rows; ) {
      int offset = done;
      int batch = Math.min(rows - done, threads * WAITING_BLOCKS_PER_THREAD * BLOCK_ROWS);
      PathSharing.Shares[] blocks = new PathSharing.Shares[Math.ceilDiv(batch, BLOCK_ROWS)];
      workers.forEachBlock(
          batch,
          BLOCK_ROWS,
          (from, to, worker) -> {
            for (int row = offset + from; row < offset + to; row++) {
              sharing[worker].share(row, formers[worker].form(row));
            }
            blocks[from / BLOCK_ROWS] = sharing[worker].drain();
          });
      for (PathSharing.Shares block : blocks) {
        for (int i = 0; i < block.edge().length; i++) {
          value[block.edge()[i]] += block.amount()[i];
        }
      }
      done += batch;
    }
    return graph.middle().withValues(value);
  }

  /**
   * Sets each diagonal entry from the required row sum, which every update of it would preserve.
   * Setting it once keeps the rounding errors of those many updates from spoiling a null vector.
   */
  private static void setDiagonal(CsrMatrix matrix, double[] rowSum) {
    for (int row = 0; row < matrix.rows(); row++) {
      double others = 0;
      for (int entry = matrix.rowStart()[row]; entry < matrix.rowStart()[row + 1]; entry++) {
        others += matrix.column()[entry] == row ? 0 : matrix.value()[entry];
      }
      matrix.value()[matrix.find(row, row)] = rowSum[row] - others;
    }
  }
}
