package rapnet.precond.amg;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.analysis.Level;
import rapnet.comm.Communicator;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.partition.Blocks;
import rapnet.partition.GatheredPartition;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * Partitions a matrix's graph with METIS, which runs on one rank. A large graph is aggregated
 * first, so that no rank gathers more than a coarse level.
 */
public final class CoarsePartition {
  // METIS takes about a tenth of a second for this many entries.
  private static final long MOST_GATHERED_ENTRIES = 400_000;
  // One more aggregation would leave too few vertices to balance the parts.
  private static final long FEWEST_VERTICES_A_RANK = 300;
  // A hub is cut wherever it goes, and would hide the structure of the rest.
  private static final int HUB_LENGTH = 1000;
  private static final int HUB_LENGTH_OVER_MEAN = 20;

  private CoarsePartition() {}

  /** Collective. The rank of each owned row of a square matrix. */
  public static int[] owners(Workers workers, DistributedMatrix matrix) {
    return owners(workers, matrix, MOST_GATHERED_ENTRIES);
  }

  static int[] owners(Workers workers, DistributedMatrix matrix, long mostEntries) {
    long[] labels = matrix.rows().ownedIndices();
    Level graph = Level.finest(workers, laplacian(workers, matrix), labels);
    if (!graph.symmetric()) {
      graph = Level.finest(workers, laplacian(workers, plusTranspose(workers, matrix)), labels);
    }
    return descend(workers, graph, 0, Blocks.weights(matrix.local()), mostEntries);
  }

  private static int[] descend(
      Workers workers, Level graph, int depth, long[] weight, long mostEntries) {
    Communicator comm = graph.comm();
    if (graph.matrix().countEntries() <= mostEntries
        || graph.size() <= FEWEST_VERTICES_A_RANK * comm.size()) {
      return GatheredPartition.owners(workers, graph.matrix(), weight);
    }
    Aggregates aggregates = Aggregation.of(workers, graph, depth, Coarsening.PLAIN);
    if (aggregates.layout().total() == graph.size()) {
      return GatheredPartition.owners(workers, graph.matrix(), weight);
    }
    DistributedMatrix prolongation = aggregates.prolongation(graph.matrix().rows());
    Transfer transfer = new Transfer(prolongation, prolongation.transpose(workers));
    double[] summed =
        transfer.restriction().multiply(Arrays.stream(weight).asDoubleStream().toArray());
    int[] coarseOwner =
        descend(
            workers,
            Galerkin.plain(workers, graph, aggregates, transfer),
            depth + 1,
            Arrays.stream(summed).mapToLong(Math::round).toArray(),
            mostEntries);
    double[] inherited =
        prolongation.multiply(Arrays.stream(coarseOwner).asDoubleStream().toArray());
    int[] owner = Arrays.stream(inherited).mapToInt(rank -> (int) rank).toArray();
    // Vertices without edges are in no aggregate, and may go anywhere.
    int[] loose =
        IntStream.range(0, owner.length).filter(row -> aggregates.ofRow()[row] < 0).toArray();
    int[] dealt = Blocks.owners(comm, Permutations.select(weight, loose));
    for (int i = 0; i < loose.length; i++) {
      owner[loose[i]] = dealt[i];
    }
    return owner;
  }

  /** The graph Laplacian of the pattern, with unit weights and without the hubs' edges. */
  private static DistributedMatrix laplacian(Workers workers, DistributedMatrix matrix) {
    CsrMatrix local = matrix.local();
    long hubLength =
        Math.max(HUB_LENGTH, HUB_LENGTH_OVER_MEAN * matrix.countEntries() / matrix.rows().total());
    byte[] hub = new byte[local.columns()];
    for (int row = 0; row < local.rows(); row++) {
      hub[row] = (byte) (local.rowLength(row) > hubLength ? 1 : 0);
    }
    matrix.halo().refresh(hub);
    CsrBuilder.RowSource rows =
        (row, sum) -> {
          int degree = 0;
          for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
            int column = local.column()[entry];
            if (column != row && hub[row] + hub[column] == 0) {
              sum.add(column, -1);
              degree++;
            }
          }
          sum.add(row, degree);
        };
    return new DistributedMatrix(
        matrix.rows(),
        matrix.halo(),
        CsrBuilder.build(workers, local.rows(), local.columns(), rows));
  }

  private static DistributedMatrix plusTranspose(Workers workers, DistributedMatrix matrix) {
    LocalIndex index = matrix.halo().index();
    return Assembly.fromPartialRows(workers, index, index, matrix.local().plusTranspose(workers));
  }
}
