package rapnet.app.gallery;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The supra-Laplacian of a scale-free graph (Barabási and Albert, 1999): one copy of the graph for
 * each time step, numbered step by step, and an edge from each node to itself in the next step.
 */
final class TemporalBarabasiAlbert {
  private static final int STEPS = 50;

  static final long FEWEST_ROWS = 3 * STEPS;

  /** The five entries a node of one step must fit in an array. */
  static final long MOST_ROWS = 400_000_000L * STEPS;

  private TemporalBarabasiAlbert() {}

  /** Collective. Every rank makes one time step whole, and then its own rows only. */
  static DistributedMatrix generate(
      Communicator comm, Workers workers, long wantedRows, long seed) {
    return generate(comm, workers, wantedRows, STEPS, seed);
  }

  /** With few steps a small system has large hubs, and with many it has slow modes in time. */
  static DistributedMatrix small(int wantedRows, RandomGenerator random) {
    int steps = Math.max(3, STEPS >> random.nextInt(5));
    return generate(new SingleProcess(), Workers.SERIAL, wantedRows, steps, random.nextLong());
  }

  private static DistributedMatrix generate(
      Communicator comm, Workers workers, long wantedRows, int steps, long seed) {
    int nodes = (int) ((wantedRows + steps / 2) / steps);
    RowLayout rows = RowLayout.even(comm, (long) nodes * steps);
    RowLayout stepRows = RowLayout.even(new SingleProcess(), nodes);
    double bytes = GeneratedRows.bytes(stepRows, 5) + GeneratedRows.bytes(rows, 6);
    GeneratedRows.requireRoom(Family.TEMPORAL_BA, rows, bytes);
    CsrMatrix step =
        GraphLaplacian.build(workers, stepRows, edges(nodes, seed), GraphLaplacian.UNIT).local();
    return GeneratedRows.build(
        workers,
        rows,
        (row, sink) -> {
          int node = (int) (row % nodes);
          boolean hasPast = row >= nodes;
          boolean hasFuture = row + nodes < rows.total();
          int linksInTime = hasPast && hasFuture ? 2 : 1;
          if (hasPast) {
            sink.add(row - nodes, -1);
          }
          for (int at = step.rowStart()[node]; at < step.rowStart()[node + 1]; at++) {
            int other = step.column()[at];
            sink.add(row - node + other, step.value()[at] + (other == node ? linksInTime : 0));
          }
          if (hasFuture) {
            sink.add(row + nodes, -1);
          }
        });
  }

  /**
   * From a star of three nodes, each new node joins two different earlier ones. A uniform draw from
   * the ends of the edges so far picks a node in proportion to its degree.
   */
  private static int[] edges(int nodes, long seed) {
    int[] ends = Arrays.copyOf(new int[] {0, 1, 0, 2}, 4 * (nodes - 2));
    RandomSequence draws = new RandomSequence(seed, "attachment");
    for (int node = 3; node < nodes; node++) {
      int filled = 4 * (node - 2);
      int first = ends[draws.below(filled)];
      int second = first;
      while (second == first) {
        second = ends[draws.below(filled)];
      }
      ends[filled] = node;
      ends[filled + 1] = first;
      ends[filled + 2] = node;
      ends[filled + 3] = second;
    }
    return ends;
  }
}
