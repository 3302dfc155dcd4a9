package rapnet.precond.amg;

import java.util.Arrays;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.FetchedRows;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.SparseProduct;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The part of the plain coarse operator's graph within three steps of this rank's rows. The three
 * matrices hold magnitudes on one shared pattern. P0 and R0 are the tentative transfers.
 *
 * @param first the weight of an edge as a path's first step, {@code R P0}; of owned rows only
 * @param middle its weight as the middle step of three, {@code R0 A P0}
 * @param last its weight as the last step, {@code R0 P}
 * @param arrivals for each node, the edges that can be a last step to it
 * @param origin the row of each of those arrivals
 */
record PathGraph(
    CsrMatrix first, CsrMatrix middle, CsrMatrix last, Buckets arrivals, int[] origin) {
  // A smaller weight is rounding error. It counts as zero, or paths would vary with the partition.
  private static final double CANCELLED_TRANSFER = 1e-12;

  /** The same edges, before they are numbered together with the product's columns. */
  record Fetched(double[] first, FetchedRows middle, double[] last) {
    /** The remote nodes that {@link #numberedBy} needs covered. */
    long[] ghosts() {
      return LocalIndex.covering(
              middle.rows().layout(), middle.rows().ghosts(), middle.columns().ghosts())
          .ghosts();
    }

    PathGraph numberedBy(LocalIndex nodes) {
      CsrMatrix edges = middle.numberedBy(nodes, nodes);
      int[] target = new int[edges.entries()];
      int[] source = new int[edges.entries()];
      for (int row = 0; row < edges.rows(); row++) {
        for (int edge = edges.rowStart()[row]; edge < edges.rowStart()[row + 1]; edge++) {
          target[edge] = last[edge] > 0 ? edges.column()[edge] : -1;
          source[edge] = row;
        }
      }
      Buckets arrivals = Buckets.of(target, nodes.size());
      int[] origin = Arrays.stream(arrivals.item()).map(edge -> source[edge]).toArray();
      return new PathGraph(
          edges.withValues(first), edges, edges.withValues(last), arrivals, origin);
    }
  }

  /** Collective. */
  static Fetched fetch(
      Workers workers,
      DistributedMatrix plain,
      double[] mass,
      Transfer tentative,
      Transfer smoothed) {
    double[] first = weights(workers, plain, smoothed.restriction(), tentative.prolongation());
    double[] last = weights(workers, plain, tentative.restriction(), smoothed.prolongation());
    Halo withinTwoSteps = Halo.of(FetchedRows.of(plain, plain.halo()).columns());
    return new Fetched(
        first,
        FetchedRows.of(plain.withValues(magnitudes(plain, mass)), withinTwoSteps),
        FetchedRows.of(plain.withValues(last), withinTwoSteps).local().value());
  }

  /** Collective. The magnitudes of {@code left right}, stored in the pattern of {@code plain}. */
  private static double[] weights(
      Workers workers, DistributedMatrix plain, DistributedMatrix left, DistributedMatrix right) {
    DistributedMatrix product = SparseProduct.of(workers, left, right);
    int[] renumbered = product.halo().index().numbersIn(plain.halo().index());
    CsrMatrix pattern = plain.local();
    CsrMatrix local = product.local();
    CsrBuilder.RowSource rows =
        (row, sum) -> {
          for (int at = pattern.rowStart()[row]; at < pattern.rowStart()[row + 1]; at++) {
            sum.add(pattern.column()[at], 0);
          }
          for (int at = local.rowStart()[row]; at < local.rowStart()[row + 1]; at++) {
            double magnitude = Math.abs(local.value()[at]);
            if (magnitude > CANCELLED_TRANSFER) {
              sum.add(renumbered[local.column()[at]], magnitude);
            }
          }
        };
    return CsrBuilder.build(workers, pattern.rows(), pattern.columns(), rows).value();
  }

  /** Collective. */
  private static double[] magnitudes(DistributedMatrix plain, double[] ownedMass) {
    double[] mass = plain.halo().extend(ownedMass);
    CsrMatrix local = plain.local();
    double[] weight = new double[local.entries()];
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        double magnitude = Math.abs(local.value()[entry]);
        double noise = Galerkin.CANCELLED * Math.min(mass[row], mass[local.column()[entry]]);
        weight[entry] = magnitude > noise ? magnitude : 0;
      }
    }
    return weight;
  }
}
