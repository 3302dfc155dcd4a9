package rapnet.app.gallery;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.random.NormalNumbers;
import rapnet.random.RandomBits;
import rapnet.threads.Workers;

/**
 * The Laplacian of a nearest-neighbour graph with Gaussian weights, as in spectral clustering. An
 * edge that only one of its ends chose has half the weight.
 */
final class NeighbourGraph {
  static final int NEIGHBOURS = 10;
  static final int MOST_POINTS = 50_000_000;

  // The weight is exp(-200 d^2) at 60,000 points, and follows the spacing at other sizes.
  private static final double DECAY = 200;
  private static final double POINTS_AT_DECAY = 60_000;

  // Searching more points would hold up a step of training.
  private static final int MOST_DRAWN_POINTS = 8000;

  private NeighbourGraph() {}

  /**
   * Collective. Every rank searches all points of a normal cloud in 3D, whose outliers hang on by
   * tiny weights. The load is the matrix times the first coordinate.
   */
  static GeneratedSystem generate(Communicator comm, Workers workers, int points, long seed) {
    RowLayout rows = RowLayout.even(comm, points);
    GraphLaplacian.requireRoom(Family.RBF_GRAPH, rows, 3 * NEIGHBOURS);
    long key = RandomBits.key(seed, "points");
    double[] xyz = new double[3 * points];
    Arrays.setAll(xyz, at -> NormalNumbers.at(key, at));
    double decay = DECAY * StrictMath.pow(points / POINTS_AT_DECAY, 2.0 / 3);
    DistributedMatrix matrix =
        build(workers, rows, new NearestNeighbours(xyz, 3, NEIGHBOURS), decay);
    double[] x = Arrays.stream(rows.ownedIndices()).mapToDouble(i -> xyz[3 * (int) i]).toArray();
    return new GeneratedSystem(matrix, Optional.of(matrix.multiply(x)));
  }

  /** In 2 to 4 dimensions, with unit weights or with ones that span up to six decades. */
  static DistributedMatrix draw(int wantedPoints, RandomGenerator random) {
    int points = Math.min(wantedPoints, MOST_DRAWN_POINTS);
    int dimensions = random.nextInt(2, 5);
    double[] coordinates = new double[points * dimensions];
    boolean normal = random.nextBoolean();
    Arrays.setAll(
        coordinates, _ -> normal ? NormalNumbers.at(random.nextLong(), 0) : random.nextDouble());
    int count = Math.min(points - 1, random.nextInt(5, 16));
    NearestNeighbours graph = new NearestNeighbours(coordinates, dimensions, count);
    RowLayout rows = RowLayout.even(new SingleProcess(), points);
    int[] ends = graph.edges();
    if (random.nextInt(3) == 0) {
      return GraphLaplacian.build(Workers.SERIAL, rows, ends, GraphLaplacian.UNIT);
    }
    double longest = 0;
    for (int at = 0; at < ends.length; at += 2) {
      longest = Math.max(longest, graph.squaredDistance(ends[at], ends[at + 1]));
    }
    return build(Workers.SERIAL, rows, graph, random.nextDouble(2, 13) / longest);
  }

  private static DistributedMatrix build(
      Workers workers, RowLayout rows, NearestNeighbours graph, double decay) {
    return GraphLaplacian.build(
        workers,
        rows,
        graph.edges(),
        (from, to) ->
            (graph.chooses((int) from, to) && graph.chooses(to, (int) from) ? 1 : 0.5)
                * StrictMath.exp(-decay * graph.squaredDistance((int) from, to)));
  }
}
