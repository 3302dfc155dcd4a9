package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import rapnet.analysis.Level;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The default hierarchy: aggregates of bounded quality, a prolongator with at most three entries a
 * row, and Galerkin coarse operators. Without symmetry, the restriction is the prolongator of the
 * transpose, so that it looks downwind where the other looks upwind. Every method is collective.
 */
public final class StandardHierarchy {
  // A piecewise constant has about twice the energy of the smooth error that it stands for.
  private static final double TENTATIVE_OVERCORRECTION = 1.7;

  private final Workers workers;
  private final Optional<Network> network;
  private final Profile profile;
  private final List<Level> levels = new ArrayList<>();
  private final List<Transfer> transfers = new ArrayList<>();
  private final List<Guide> guides = new ArrayList<>();
  private final List<StandardOutputs> outputs = new ArrayList<>();
  private final List<Recoarsening> recoarsenings = new ArrayList<>();

  /** Gives the raw outputs for the rows of one level after another. */
  @FunctionalInterface
  public interface Network {
    float[] infer(StandardFeatures features);
  }

  private StandardHierarchy(Workers workers, Level finest, Optional<Network> network) {
    this.workers = workers;
    this.network = network;
    profile = Profile.of(finest.comm());
    levels.add(finest);
  }

  /** As {@link Hierarchy#build}. Without a network, the weights come from a formula. */
  public static Hierarchy build(
      Workers workers,
      Level finest,
      MultigridPlan plan,
      Optional<Network> network,
      int rowsWorthARank) {
    StandardHierarchy built = new StandardHierarchy(workers, finest, network);
    while (built.levels.size() < plan.mostLevels()
        && built.levels.getLast().size() > plan.coarsestRows()) {
      Level fine = built.levels.getLast();
      int depth = built.transfers.size();
      // Without symmetry, the tentative prolongator costs more iterations than it saves.
      Coarsening kind = depth == 0 && fine.symmetric() ? plan.coarsening() : Coarsening.STANDARD;
      int outer = built.profile.enter(Phase.AGGREGATE, depth);
      Guide.Sides sides = Guide.of(workers, fine, plan.fields(), depth == 0);
      Aggregates aggregates =
          BoundedAggregation.of(workers, sides.symmetricPart(), depth, kind.threshold())
              .onFewerRanks(rowsWorthARank);
      built.profile.leave(outer);
      long size = aggregates.layout().total();
      if (size == 0 || size > Hierarchy.STALLED * fine.size()) {
        break;
      }
      built.guides.add(sides.guide());
      int _ = built.profile.enter(Phase.TRANSFERS, depth);
      if (kind == Coarsening.QUICK) {
        built.addTentative(fine, aggregates);
      } else {
        built.addInterpolated(sides, aggregates);
      }
      built.profile.leave(outer);
    }
    return new Hierarchy(
        List.copyOf(built.levels),
        List.copyOf(built.transfers),
        List.of(),
        List.copyOf(built.guides),
        List.copyOf(built.outputs),
        List.copyOf(built.recoarsenings),
        List.of());
  }

  private void addTentative(Level fine, Aggregates aggregates) {
    DistributedMatrix prolongator = aggregates.prolongation(fine.matrix().rows());
    Transfer transfer =
        new Transfer(prolongator, prolongator.transpose(workers), TENTATIVE_OVERCORRECTION);
    add(transfer, (pool, level) -> Galerkin.plain(pool, level, aggregates, transfer));
    recoarsenings.add(new PlainRecoarsening(aggregates, transfer, levels.getLast().matrix()));
  }

  private void addInterpolated(Guide.Sides sides, Aggregates aggregates) {
    Optional<Balance> balance = sides.guide().balance();
    List<Level> ends =
        balance.isEmpty()
            ? List.of(sides.transposed())
            : List.of(sides.guide().level(), sides.transposed());
    List<DistributedMatrix> formulas =
        ends.stream().flatMap(end -> Prolongator.of(workers, end, aggregates).stream()).toList();
    List<DistributedMatrix> weighted = new ArrayList<>();
    List<StandardOutputs> said = new ArrayList<>();
    int depth = transfers.size();
    for (Level end : ends) {
      // Interpolation on one side alone would make the coarse level unstable.
      DistributedMatrix prolongator =
          formulas.size() == ends.size()
              ? formulas.get(weighted.size())
              : aggregates.prolongation(end.matrix().rows());
      if (network.isPresent()) {
        int outer = profile.enter(Phase.NETWORK, depth);
        StandardFeatures features =
            new StandardFeatures(workers, end, sides.guide(), depth, aggregates, prolongator);
        said.add(StandardOutputs.bounded(workers, network.get().infer(features)));
        prolongator = said.getLast().prolongator(workers, features);
        profile.leave(outer);
      }
      weighted.add(prolongator);
    }
    said.stream().findFirst().ifPresent(outputs::add);
    addTransfer(
        aggregates,
        balance
            .map(by -> weighted.getFirst().scaled(workers, by.right()))
            .orElse(weighted.getFirst()),
        balance.map(by -> weighted.getLast().scaled(workers, by.left())).orElse(weighted.getLast()),
        said.isEmpty() ? 1 : said.getFirst().overcorrection(levels.getLast(), depth));
  }

  /** The restriction is the transpose of {@code test}. */
  private void addTransfer(
      Aggregates aggregates,
      DistributedMatrix prolongator,
      DistributedMatrix test,
      double overcorrection) {
    CsrMatrix share = test.local().transpose(workers);
    LocalIndex coarse = test.halo().index();
    DistributedMatrix restriction =
        Assembly.fromPartialRows(workers, coarse, LocalIndex.covering(test.rows()), share);
    Transfer transfer = new Transfer(prolongator, restriction, overcorrection);
    Recoarsening product =
        (pool, level) -> Galerkin.fused(pool, level, aggregates, transfer, share, coarse);
    add(transfer, product);
    recoarsenings.add(product);
  }

  private void add(Transfer transfer, Recoarsening product) {
    transfers.add(transfer);
    levels.add(
        profile.during(
            Phase.COARSE_OPERATOR, levels.size(), () -> product.below(workers, levels.getLast())));
  }
}
