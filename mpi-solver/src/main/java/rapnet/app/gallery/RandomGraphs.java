package rapnet.app.gallery;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.Permutations;

/** Laplacians of irregular graphs, with or without weights, floating or grounded at a few nodes. */
final class RandomGraphs {
  private final int nodes;
  private final RandomGenerator random;
  private final RandomMatrix system;
  private final double contrast;
  private final LongHashSet joined = new LongHashSet();

  private RandomGraphs(int nodes, RandomGenerator random) {
    this.nodes = nodes;
    this.random = random;
    system = new RandomMatrix(nodes);
    contrast = random.nextInt(3) > 0 ? 1 : RandomMatrix.logUniform(2, 1e4, random);
  }

  /**
   * Each new node joins a few old ones: by their degree, or as a neighbour of the last one, which
   * closes triangles (Holme and Kim, 2002) and, when it is the rule, makes communities.
   */
  static DistributedMatrix scaleFree(int nodes, RandomGenerator random) {
    RandomGraphs graph = new RandomGraphs(nodes, random);
    int mostLinks = (int) RandomMatrix.logUniform(2, 16, random);
    double closing = Math.min(1, random.nextDouble(1.3));
    List<IntArrayList> neighbours = Stream.generate(IntArrayList::new).limit(nodes).toList();
    IntArrayList ends = IntArrayList.from(0);
    for (int node = 1; node < nodes; node++) {
      int anchor = ends.get(random.nextInt(ends.size()));
      int other = anchor;
      for (int link = (int) RandomMatrix.logUniform(1, mostLinks + 1, random); link > 0; link--) {
        if (graph.join(node, other)) {
          neighbours.get(node).add(other);
          neighbours.get(other).add(node);
          ends.add(node, other);
        }
        IntArrayList choices = random.nextDouble() < closing ? neighbours.get(anchor) : ends;
        other = choices.get(random.nextInt(choices.size()));
      }
    }
    return graph.finish();
  }

  /** The short edges of a triangulation that span it, and a share of the others. */
  static DistributedMatrix roads(int nodes, RandomGenerator random) {
    RandomGraphs graph = new RandomGraphs(nodes, random);
    int[] xy = Geometric2d.draw(nodes - 4, random.nextLong());
    List<int[]> edges = new ArrayList<>();
    Delaunay.of(xy)
        .forEachNeighbour(
            (point, neighbour) -> {
              if (point < neighbour) {
                edges.add(new int[] {point, neighbour});
              }
            });
    edges.sort(Comparator.comparingDouble(edge -> length(xy, edge[0], edge[1])));
    double loops = RandomMatrix.logUniform(0.02, 0.4, random);
    int[] parent = Permutations.identity(nodes);
    for (int[] edge : edges) {
      int one = root(parent, edge[0]);
      int other = root(parent, edge[1]);
      if (one != other || random.nextDouble() < loops) {
        parent[one] = other;
        graph.join(edge[0], edge[1]);
      }
    }
    return graph.finish();
  }

  /** The square's corners, which have no coordinates here, count as far away. */
  private static double length(int[] xy, int one, int later) {
    return 2 * later >= xy.length
        ? Double.MAX_VALUE
        : StrictMath.hypot(xy[2 * one] - xy[2 * later], xy[2 * one + 1] - xy[2 * later + 1]);
  }

  private static int root(int[] parent, int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  private boolean join(int one, int other) {
    boolean fresh =
        one != other && joined.add((long) Math.min(one, other) * nodes + Math.max(one, other));
    if (fresh) {
      system.link(one, other, RandomMatrix.logUniform(1, contrast, random));
    }
    return fresh;
  }

  private DistributedMatrix finish() {
    if (random.nextInt(3) > 0) {
      return system.matrix();
    }
    random
        .ints((long) RandomMatrix.logUniform(1, nodes / 20.0, random), 0, nodes)
        .forEach(node -> system.add(node, node, contrast));
    return system.perhapsScaled(random);
  }
}
