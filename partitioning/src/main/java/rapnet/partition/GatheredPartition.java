package rapnet.partition;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Redistribution;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** Partitions a graph that is small enough for one rank, on rank 0. */
final class GatheredPartition {
  // With fewer vertices for a part, METIS leaves parts empty, and complains on standard output.
  private static final int FEWEST_VERTICES_A_PART = 8;
  // METIS adds weights up in its own index type.
  private static final double MOST_TOTAL_WEIGHT = 1e9;

  private GatheredPartition() {}

  /**
   * Collective. The rank of each owned vertex.
   *
   * @param graph symmetric; an edge weighs its entry's magnitude, and the diagonal is passed over
   */
  static int[] owners(
      Workers workers,
      DistributedMatrix graph,
      long[] weight,
      CoarsePartition.Partitioner partitioner) {
    Communicator comm = graph.comm();
    long cap = Blocks.share(comm, weight);
    Redistribution gathering = Redistribution.of(graph.rows(), new int[weight.length]);
    CsrMatrix whole = gathering.apply(graph).local();
    long[] capped =
        gathering.forward(Arrays.stream(weight).map(each -> Math.min(each, cap)).toArray());
    int parts = Math.clamp(whole.rows() / FEWEST_VERTICES_A_PART, 1, comm.size());
    int[] part =
        Together.get(
            comm, () -> partitioner.partition(edges(workers, whole), narrowed(capped), parts));
    return Arrays.stream(gathering.backward(Arrays.stream(part).asLongStream().toArray()))
        .mapToInt(Math::toIntExact)
        .toArray();
  }

  private static CsrMatrix edges(Workers workers, CsrMatrix graph) {
    double total = Arrays.stream(graph.value()).map(Math::abs).sum();
    double scale = Math.min(1, MOST_TOTAL_WEIGHT / total);
    return CsrBuilder.build(
        workers,
        graph.rows(),
        graph.columns(),
        (row, sum) -> {
          for (int entry = graph.rowStart()[row]; entry < graph.rowStart()[row + 1]; entry++) {
            if (graph.column()[entry] != row) {
              sum.add(graph.column()[entry], Math.max(1, scale * Math.abs(graph.value()[entry])));
            }
          }
        });
  }

  private static int[] narrowed(long[] weight) {
    double scale = Math.min(1, MOST_TOTAL_WEIGHT / (double) Arrays.stream(weight).sum());
    return Arrays.stream(weight)
        .mapToInt(each -> (int) Math.max(1, scale * (double) each))
        .toArray();
  }
}
