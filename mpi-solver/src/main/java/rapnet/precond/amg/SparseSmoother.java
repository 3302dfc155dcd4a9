package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import rapnet.analysis.Level;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The standard network's smoother on one level. The first sweep multiplies by a sparse matrix,
 * symmetric if the level is, with an entry for each of the larger couplings. It damps what no
 * diagonal can, such as errors along an anisotropy, for less than a second sweep costs.
 *
 * @param second the weights of a second, diagonal sweep, which only the coarser levels have
 */
public record SparseSmoother(DistributedMatrix first, Optional<double[]> second) {
  /** Of the geometric mean of the two diagonals. It lies on no common stencil. */
  static final double LEAST_COUPLING = 0.11;

  // From here on the rows are too long to have such couplings, and a second sweep costs little.
  private static final int FIRST_PAIRED_DEPTH = 2;

  // Most failures are narrow, as on a lattice that training never drew.
  private static final double RETREAT = 0.87;

  private static final int BLOCK_ROWS = 4096;

  /** Collective. For {@code scale} times the guide. With zero outputs it is l1-Jacobi. */
  public static SparseSmoother of(
      Workers workers, Guide guide, int depth, double scale, StandardOutputs outputs) {
    Level level = guide.level();
    List<double[]> diagonals =
        depth < FIRST_PAIRED_DEPTH
            ? List.of(Jacobi.l1Weights(workers, level, scale, Jacobi.L1_DAMPING))
            : Jacobi.pairedWeights(workers, guide, scale);
    for (int sweep = 0; sweep < diagonals.size(); sweep++) {
      double[] weights = diagonals.get(sweep);
      int output = StandardOutputs.FIRST_DAMPING + sweep;
      workers.forEachBlock(
          weights.length,
          BLOCK_ROWS,
          (from, to, _) -> {
            for (int row = from; row < to; row++) {
              weights[row] *= 1 + outputs.get(row, output);
            }
          });
    }
    DistributedMatrix matrix = level.matrix();
    CsrMatrix local = matrix.local();
    double[] inverseRoot = inverseRoots(workers, level);
    double[] plain = shared(workers, level, outputs, StandardOutputs.COUPLING);
    double[] bySize = shared(workers, level, outputs, StandardOutputs.COUPLING_BY_SIZE);
    double[] diagonal = diagonals.getFirst();
    CsrBuilder.RowSource rows =
        (row, sum) -> {
          sum.add(row, diagonal[row]);
          for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
            int node = local.column()[entry];
            double both = inverseRoot[row] * inverseRoot[node];
            double scaled = local.value()[entry] * both;
            if (Math.abs(scaled) >= LEAST_COUPLING && node != row) {
              double factor =
                  plain[row] + plain[node] + (bySize[row] + bySize[node]) * Math.abs(scaled);
              sum.add(node, -factor * scaled * both / scale);
            }
          }
        };
    return new SparseSmoother(
        new DistributedMatrix(
            matrix.rows(),
            matrix.halo(),
            CsrBuilder.build(workers, local.rows(), local.columns(), rows)),
        diagonals.stream().skip(1).findFirst());
  }

  /** Collective. One over the root of each local node's diagonal, or zero if it has none. */
  static double[] inverseRoots(Workers workers, Level level) {
    return level.matrix().halo().extend(SpectralRadius.inverseRoots(workers, level));
  }

  /** Collective. The network's smoother if it passes its check, and otherwise a safer one. */
  static Smoother checked(Smoother.Site site) {
    StandardOutputs outputs = site.hierarchy().outputs().get(site.depth());
    Jacobi learned =
        of(site.workers(), site.guide(), site.depth(), site.scale(), outputs).pack(site);
    if (SmootherCheck.passes(site, learned)) {
      return learned;
    }
    Jacobi damped =
        of(site.workers(), site.guide(), site.depth(), site.scale() / RETREAT, outputs).pack(site);
    return SmootherCheck.passes(site, damped)
        ? new Smoother.Substitute(damped, "damped")
        : new Smoother.Substitute(Jacobi.paired(site), "by formula");
  }

  private Jacobi pack(Smoother.Site site) {
    LevelMatrix level = site.packed();
    List<Jacobi.Sweep> sweeps = new ArrayList<>();
    Guide guide = site.guide();
    DistributedMatrix inverse = guide.forLevel(site.workers(), first);
    sweeps.add(
        inverse.countEntries() > inverse.rows().total()
            ? new Jacobi.Sparse(level.pack(inverse, 1))
            : new Jacobi.Weighted(level.pack(inverse.local().value())));
    second.ifPresent(
        weights -> sweeps.add(new Jacobi.Weighted(level.pack(guide.forLevel(weights)))));
    return Jacobi.repeating(site, sweeps);
  }

  /** Collective. One output of each local node. */
  private static double[] shared(
      Workers workers, Level level, StandardOutputs outputs, int output) {
    double[] values = new double[level.labels().length];
    workers.forEachBlock(
        values.length,
        BLOCK_ROWS,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            values[row] = outputs.get(row, output);
          }
        });
    return level.matrix().halo().extend(values);
  }
}
