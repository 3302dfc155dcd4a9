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
 * The default hierarchy of a symmetric matrix: aggregates of bounded quality, a prolongator with at
 * most three entries a row, and Galerkin coarse operators. Every method is collective.
 */
public final class StandardHierarchy {
  // A piecewise constant has about twice the energy of the smooth error that it stands for.
  private static final double TENTATIVE_OVERCORRECTION = 1.7;

  private final Workers workers;
  private final Optional<Network> network;
  private final Profile profile;
  private final List<Level> levels = new ArrayList<>();
  private final List<Transfer> transfers = new ArrayList<>();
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
      Coarsening coarsening,
      Optional<Network> network,
      int mostLevels,
      int coarsestRows,
      int rowsWorthARank) {
    StandardHierarchy built = new StandardHierarchy(workers, finest, network);
    while (built.levels.size() < mostLevels && built.levels.getLast().size() > coarsestRows) {
      Level fine = built.levels.getLast();
      int depth = built.transfers.size();
      Coarsening kind = depth == 0 ? coarsening : Coarsening.STANDARD;
      Aggregates aggregates =
          built.profile.during(
              Phase.AGGREGATE,
              depth,
              () ->
                  BoundedAggregation.of(workers, fine, depth, kind.threshold())
                      .onFewerRanks(rowsWorthARank));
      long size = aggregates.layout().total();
      if (size == 0 || size > Hierarchy.STALLED * fine.size()) {
        break;
      }
      int outer = built.profile.enter(Phase.TRANSFERS, depth);
      if (kind == Coarsening.QUICK) {
        built.addTentative(fine, aggregates);
      } else {
        built.addInterpolated(fine, aggregates);
      }
      built.profile.leave(outer);
    }
    return new Hierarchy(
        List.copyOf(built.levels),
        List.copyOf(built.transfers),
        List.of(),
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

  private void addInterpolated(Level fine, Aggregates aggregates) {
    int depth = transfers.size();
    DistributedMatrix prolongator = Prolongator.of(workers, fine, aggregates);
    double overcorrection = 1;
    if (network.isPresent()) {
      int outer = profile.enter(Phase.NETWORK, depth);
      StandardFeatures features =
          new StandardFeatures(workers, fine, depth, aggregates, prolongator);
      outputs.add(StandardOutputs.bounded(workers, network.get().infer(features)));
      prolongator = outputs.getLast().prolongator(workers, features);
      overcorrection = outputs.getLast().overcorrection(fine, depth);
      profile.leave(outer);
    }
    CsrMatrix transposed = prolongator.local().transpose();
    DistributedMatrix restriction =
        Assembly.fromPartialRows(
            workers,
            prolongator.halo().index(),
            LocalIndex.covering(prolongator.rows()),
            transposed);
    Transfer transfer = new Transfer(prolongator, restriction, overcorrection);
    Recoarsening product =
        (pool, level) -> Galerkin.fused(pool, level, aggregates, transfer, transposed);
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
