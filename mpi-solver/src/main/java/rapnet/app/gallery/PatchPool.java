package rapnet.app.gallery;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.random.RandomBits;
import rapnet.threads.Workers;

/**
 * A few fixed large graphs to cut training systems from, for the families whose small members do
 * not look like parts of large ones. Each graph is built at its first use, and kept.
 */
final class PatchPool {
  // The paper's sizes, but fewer graphs: these pools take about 110 MB and 180 MB.
  static final PatchPool WATTS_STROGATZ = new PatchPool(Family.WATTS_STROGATZ, 512_000, 2);
  static final PatchPool TEMPORAL_BA = new PatchPool(Family.TEMPORAL_BA, 200_000, 8);

  private final Family family;
  private final int graphRows;
  private final int graphs;
  private final Map<Integer, Patches> built = new ConcurrentHashMap<>();

  private PatchPool(Family family, int graphRows, int graphs) {
    this.family = family;
    this.graphRows = graphRows;
    this.graphs = graphs;
  }

  /** A system too large to be a patch is generated whole. */
  DistributedMatrix sample(int rows, RandomGenerator random) {
    if (rows >= graphRows) {
      return generate(rows, random.nextLong());
    }
    return built.computeIfAbsent(random.nextInt(graphs), this::build).sample(rows, random);
  }

  private Patches build(int graph) {
    // Scrambled, so that no seed that a user would type gives a graph that was trained on.
    return new Patches(generate(graphRows, RandomBits.key(graph, "training pool")));
  }

  private DistributedMatrix generate(int rows, long seed) {
    return family.generate(new SingleProcess(), Workers.SERIAL, rows, seed);
  }
}
