package rapnet.precond.amg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rapnet.analysis.Level;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** Recomputes a plain coarse operator. The first call caches where each fine entry goes. */
final class PlainRecoarsening implements Recoarsening {
  private final Aggregates aggregates;
  private final Transfer transfer;
  private final DistributedMatrix coarse;
  private @Nullable Places places;

  /** {@code target} holds the coarse entry of each fine entry, or -1. */
  private record Places(CoarseTerms terms, int[] target) {}

  PlainRecoarsening(Aggregates aggregates, Transfer transfer, DistributedMatrix coarse) {
    this.aggregates = aggregates;
    this.transfer = transfer;
    this.coarse = coarse;
  }

  @Override
  public Level below(Workers workers, Level fine) {
    if (places == null) {
      places = findPlaces(workers, fine.matrix());
    }
    int[] target = places.target();
    CsrMatrix local = fine.matrix().local();
    double[] sums = new double[coarse.local().entries()];
    workers.forEachBlock(
        coarse.rows().owned(), 256, (from, to, _) -> addMembers(local, target, from, to, sums));
    places.terms().addRemote(workers, entry -> local.value()[entry], sums);
    return Galerkin.level(
        workers,
        fine,
        aggregates,
        coarse.withValues(sums),
        transfer.restriction().multiply(fine.mass()));
  }

  private void addMembers(CsrMatrix fine, int[] target, int from, int to, double[] sums) {
    CsrMatrix members = transfer.restriction().local();
    int[] start = fine.rowStart();
    double[] value = fine.value();
    for (int at = members.rowStart()[from]; at < members.rowStart()[to]; at++) {
      int row = members.column()[at];
      if (row < fine.rows()) {
        for (int entry = start[row]; entry < start[row + 1]; entry++) {
          if (target[entry] >= 0) {
            sums[target[entry]] += value[entry];
          }
        }
      }
    }
  }

  private Places findPlaces(Workers workers, DistributedMatrix fine) {
    CoarseTerms terms =
        new CoarseTerms(fine, fine.halo().extend(aggregates.ofRow()), transfer, coarse);
    int[] target = new int[fine.local().entries()];
    Arrays.fill(target, -1);
    terms.forEachOwned(workers, (from, to) -> target[from] = to);
    return new Places(terms, target);
  }
}
