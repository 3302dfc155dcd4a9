package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import rapnet.analysis.Level;
import rapnet.dist.DistributedMatrix;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.threads.Workers;

/**
 * The levels from finest to coarsest, and the transfer operators between them.
 *
 * @param smoothing for each level and owned row, a learned Jacobi weight times the row's l1 norm;
 *     empty where the smoother follows a rule
 * @param guides of a standard hierarchy, for each level but the coarsest
 * @param outputs the standard network's for each level but the coarsest, if it ran
 * @param recoarsenings how to recompute each coarse level; empty once a network has corrected them
 * @param nodal for each level; empty unless the hierarchy is nodal
 */
public record Hierarchy(
    List<Level> levels,
    List<Transfer> transfers,
    List<double[]> smoothing,
    List<Guide> guides,
    List<StandardOutputs> outputs,
    List<Recoarsening> recoarsenings,
    List<Nodal> nodal) {
  /** Coarsening that keeps more of the rows than this has stalled. */
  static final double STALLED = 0.9;

  /** What a nodal hierarchy knows of a level: the rows of a node, and its {@link #radius}. */
  record Nodal(int nodeSize, double radius) {
    /** Collective. */
    static Nodal of(Workers workers, Level level, int depth, int nodeSize) {
      return new Nodal(
          nodeSize,
          Profile.of(level.comm())
              .during(Phase.TRANSFERS, depth, () -> SpectralRadius.radius(workers, level)));
    }
  }

  public Hierarchy(List<Level> levels, List<Transfer> transfers, List<double[]> smoothing) {
    this(levels, transfers, smoothing, List.of(), List.of(), List.of(), List.of());
  }

  /** Collective. Builds by plain aggregation, and leaves every aggregate on its root's rank. */
  public static Hierarchy aggregate(
      Workers workers, Level finest, int mostLevels, int coarsestRows) {
    return build(workers, finest, Coarsening.PLAIN, mostLevels, coarsestRows, 0);
  }

  /**
   * Collective. Aggregates until there are {@code mostLevels}, or a level has at most {@code
   * coarsestRows}, or coarsening stalls. A coarse level moves onto fewer ranks until they have
   * {@code rowsWorthARank} on average.
   */
  public static Hierarchy build(
      Workers workers,
      Level finest,
      Coarsening coarsening,
      int mostLevels,
      int coarsestRows,
      int rowsWorthARank) {
    Profile profile = Profile.of(finest.comm());
    List<Level> levels = new ArrayList<>(List.of(finest));
    List<Transfer> transfers = new ArrayList<>();
    List<Recoarsening> recoarsenings = new ArrayList<>();

    while (levels.size() < mostLevels && levels.getLast().size() > coarsestRows) {
      Level fine = levels.getLast();
      int depth = transfers.size();

      Aggregates aggregates =
          profile.during(
              Phase.AGGREGATE,
              depth,
              () -> Aggregation.of(workers, fine, depth, coarsening).onFewerRanks(rowsWorthARank));
      long size = aggregates.layout().total();
      if (size == 0 || size > STALLED * fine.size()) {
        break;
      }
      int outer = profile.enter(Phase.TRANSFERS, depth);
      DistributedMatrix prolongation = aggregates.prolongation(fine.matrix().rows());
      Transfer tentative = new Transfer(prolongation, prolongation.transpose(workers));
      Transfer transfer =
          coarsening.isPlain() ? tentative : TransferSmoothing.apply(workers, fine, tentative);
      transfers.add(transfer);
      int _ = profile.enter(Phase.COARSE_OPERATOR, depth + 1);
      Recoarsening product =
          switch (coarsening) {
            case PLAIN, SELECTIVE ->
                (pool, level) -> Galerkin.plain(pool, level, aggregates, transfer);
            case SMOOTHED ->
                (pool, level) ->
                    Galerkin.smoothed(
                        pool, level, aggregates, transfer, Runtime.getRuntime().maxMemory());
            case SPARSIFIED ->
                (pool, level) -> Galerkin.sparsified(pool, level, aggregates, tentative, transfer);
            case STANDARD, QUICK, NODAL ->
                throw new IllegalArgumentException("it has its own builder");
          };
      levels.add(product.below(workers, fine));
      recoarsenings.add(
          coarsening.isPlain()
              ? new PlainRecoarsening(aggregates, transfer, levels.getLast().matrix())
              : product);
      profile.leave(outer);
    }
    return new Hierarchy(
        List.copyOf(levels),
        List.copyOf(transfers),
        List.of(),
        List.of(),
        List.of(),
        List.copyOf(recoarsenings),
        List.of());
  }

  /** Collective. Recomputes the coarse operators for new finest values, with the same transfers. */
  public Hierarchy refreshed(Workers workers, Level finest) {
    Profile profile = Profile.of(finest.comm());
    List<Level> fresh = new ArrayList<>(List.of(finest));
    for (Recoarsening step : recoarsenings) {
      fresh.add(
          profile.during(
              Phase.COARSE_OPERATOR, fresh.size(), () -> step.below(workers, fresh.getLast())));
    }
    List<Nodal> freshNodal =
        IntStream.range(0, nodal.size())
            .mapToObj(depth -> Nodal.of(workers, fresh.get(depth), depth, nodeSize(depth)))
            .toList();
    List<Guide> freshGuides =
        IntStream.range(0, guides.size())
            .mapToObj(depth -> guides.get(depth).refreshed(workers, fresh.get(depth)))
            .toList();
    return new Hierarchy(
        List.copyOf(fresh), transfers, smoothing, freshGuides, outputs, recoarsenings, freshNodal);
  }

  /** {@code seen} are the levels on which the standard network ran, if it did. */
  Hierarchy withOutputsFadedFrom(List<Level> seen) {
    List<StandardOutputs> faded =
        IntStream.range(0, outputs.size())
            .mapToObj(depth -> outputs.get(depth).faded(seen.get(depth), levels.get(depth)))
            .toList();
    return new Hierarchy(levels, transfers, smoothing, guides, faded, recoarsenings, nodal);
  }

  /** Collective. A level's estimated spectral radius, with its diagonal scaled to one. */
  double radius(Workers workers, int depth) {
    return isNodal()
        ? nodal.get(depth).radius()
        : SpectralRadius.radius(workers, levels.get(depth));
  }

  /** Whether it was built from near-null vectors. */
  boolean isNodal() {
    return !nodal.isEmpty();
  }

  /** Rows whose labels have the same quotient by this belong to one node. */
  int nodeSize(int depth) {
    return isNodal()
        ? nodal.get(depth).nodeSize()
        : guides.isEmpty() ? 1 : guides.getFirst().fields();
  }

  public Level finest() {
    return levels.getFirst();
  }

  public Level coarsest() {
    return levels.getLast();
  }
}
