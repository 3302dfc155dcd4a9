package rapnet.app.gallery;

import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * A 2D geometric graph followed by five hubs. A random half of its nodes is the audience, and each
 * hub is joined to a random 65% of that.
 */
final class SocialHub {
  private static final int HUBS = 5;
  private static final double SHARE_OF_AUDIENCE = 0.65;
  private static final int CORNERS = 4;

  static final int FEWEST_NODES = CORNERS + HUBS;

  /** Over ten entries a node must fit in an array. */
  static final int MOST_NODES = 200_000_000;

  private SocialHub() {}

  /** Collective. Every rank draws all edges, and keeps its own rows. */
  static DistributedMatrix generate(Communicator comm, Workers workers, int nodes, long seed) {
    RowLayout rows = RowLayout.even(comm, nodes);
    GraphLaplacian.requireRoom(Family.SOCIAL_HUB, rows, 10);
    return GraphLaplacian.build(workers, rows, edges(nodes - HUBS, seed), GraphLaplacian.UNIT);
  }

  private static int[] edges(int points, long seed) {
    IntStream.Builder ends = IntStream.builder();
    Delaunay.of(Geometric2d.draw(points - CORNERS, seed))
        .forEachNeighbour(
            (point, neighbour) -> {
              if (point < neighbour) {
                ends.add(point).add(neighbour);
              }
            });
    int[] people = IntStream.range(0, points).toArray();
    int audience = points / 2;
    int followers = (int) Math.round(SHARE_OF_AUDIENCE * audience);
    RandomSequence draws = new RandomSequence(seed, "followers");
    draws.choose(people, audience, points);
    for (int hub = points; hub < points + HUBS; hub++) {
      draws.choose(people, followers, audience);
      for (int i = 0; i < followers; i++) {
        ends.add(hub).add(people[i]);
      }
    }
    return ends.build().toArray();
  }
}
