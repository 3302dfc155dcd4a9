package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.List;
import rapnet.analysis.Level;
import rapnet.analysis.NearNullSpace;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.SparseProduct;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Smoothed aggregation for vector PDEs: aggregates of whole nodes, whose transfers reproduce the
 * near-null vectors. Every method is collective.
 */
public final class NodalHierarchy {
  private static final double DAMPING = 1.5;
  // A hub's smoothed row would tie all its neighbours' aggregates to one another.
  private static final int HUB_LENGTH_OVER_MEAN = 10;
  // These limit the entries of A P and P' A P, as multiples of A's. Meshes stay well below them.
  private static final int MOST_GROWTH_OF_HALF_PRODUCT = 6;
  private static final int MOST_GROWTH_OF_LEVEL = 3;

  private final Workers workers;
  private final Profile profile;
  private final List<Level> levels = new ArrayList<>();
  private final List<Hierarchy.Nodal> nodal = new ArrayList<>();
  private final List<Transfer> transfers = new ArrayList<>();
  private final List<Recoarsening> recoarsenings = new ArrayList<>();

  private NodalHierarchy(Workers workers, Level finest, int nodeSize) {
    this.workers = workers;
    profile = Profile.of(finest.comm());
    add(finest, nodeSize);
  }

  /** As {@link Hierarchy#build}. */
  public static Hierarchy build(
      Workers workers,
      Level finest,
      NearNullSpace nearNull,
      int mostLevels,
      int coarsestRows,
      int rowsWorthARank) {
    NodalHierarchy built = new NodalHierarchy(workers, finest, nearNull.blockSize());
    Aggregates nodes =
        built.profile.during(
            Phase.AGGREGATE, 0, () -> NodeGraph.finestNodes(finest, nearNull.blockSize()));
    double[][] vectors = nearNull.vectors();
    while (built.levels.size() < mostLevels && built.levels.getLast().size() > coarsestRows) {
      TentativeProlongation tentative = built.aggregate(nodes, vectors, rowsWorthARank);
      long size = tentative.matrix().columns().total();
      if (size == 0 || size > Hierarchy.STALLED * built.levels.getLast().size()) {
        break;
      }
      built.addCoarseLevel(tentative);
      nodes = tentative.nodes();
      vectors = tentative.coarseVectors();
    }
    return new Hierarchy(
        List.copyOf(built.levels),
        List.copyOf(built.transfers),
        List.of(),
        List.of(),
        List.of(),
        List.copyOf(built.recoarsenings),
        List.copyOf(built.nodal));
  }

  private void add(Level level, int nodeSize) {
    nodal.add(Hierarchy.Nodal.of(workers, level, levels.size(), nodeSize));
    levels.add(level);
  }

  private TentativeProlongation aggregate(Aggregates nodes, double[][] vectors, int worthARank) {
    Level fine = levels.getLast();
    int depth = transfers.size();
    Aggregates aggregates =
        profile.during(
            Phase.AGGREGATE,
            depth,
            () ->
                NodeGraph.of(workers, fine, nodes)
                    .aggregate(workers, depth)
                    .onFewerRanks(worthARank / vectors.length));
    return profile.during(
        Phase.TRANSFERS, depth, () -> TentativeProlongation.of(workers, fine, aggregates, vectors));
  }

  /** Adds a level. The prolongator is smoothed, unless that would cause too much fill-in. */
  private void addCoarseLevel(TentativeProlongation tentative) {
    Level fine = levels.getLast();
    int depth = transfers.size();
    int width = tentative.width();
    long entries = fine.matrix().countEntries();
    int outer = profile.enter(Phase.TRANSFERS, depth);
    DistributedMatrix step = jacobiStep(fine, entries, DAMPING / nodal.getLast().radius());
    DistributedMatrix smoothed = SparseProduct.blocked(workers, step, tentative.matrix(), width);
    int _ = profile.enter(Phase.COARSE_OPERATOR, depth + 1);
    NodalGalerkin product = new NodalGalerkin(smoothed, width, tentative.labels());
    DistributedMatrix half = SparseProduct.blocked(workers, fine.matrix(), smoothed, width);
    Level coarse =
        half.countEntries() <= MOST_GROWTH_OF_HALF_PRODUCT * entries
            ? product.from(workers, fine, half)
            : null;
    if (coarse == null || coarse.matrix().countEntries() > MOST_GROWTH_OF_LEVEL * entries) {
      product = new NodalGalerkin(tentative.matrix(), width, tentative.labels());
      coarse = product.below(workers, fine);
    }
    int _ = profile.enter(Phase.TRANSFERS, depth);
    transfers.add(new Transfer(product.prolongation(), product.prolongation().transpose(workers)));
    recoarsenings.add(product);
    profile.leave(outer);
    add(coarse, width);
  }

  /** The prolongator smoother {@code I - damping D^-1 A}. A hub's row is that of the identity. */
  private DistributedMatrix jacobiStep(Level level, long entries, double damping) {
    CsrMatrix local = level.matrix().local();
    double[] diagonal = level.summary().diagonal();
    long hubLength = HUB_LENGTH_OVER_MEAN * entries / level.size();
    CsrMatrix step =
        CsrBuilder.build(
            workers,
            local.rows(),
            local.columns(),
            (row, sum) -> {
              if (diagonal[row] != 0 && local.rowLength(row) <= hubLength) {
                sum.addBlocks(-damping / diagonal[row], local, row, 1);
              }
              sum.add(row, 1);
            });
    return new DistributedMatrix(level.matrix().rows(), level.matrix().halo(), step);
  }
}
