package rapnet.precond.amg;

import java.util.Arrays;
import java.util.Locale;
import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.LocalIndex;
import rapnet.dist.SparseProduct;
import rapnet.dist.TripleProduct;
import rapnet.fault.BadInputException;
import rapnet.sparse.Buckets;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.threads.Workers;

/** Forms the Galerkin coarse operator {@code R A P} for each kind of coarsening. */
final class Galerkin {
  // A row whose norm is below this fraction of its mass has cancelled to rounding error.
  static final double CANCELLED = 1e-14;

  // An entry takes 12 bytes in each of four copies that exist while a level is built and packed.
  private static final int PEAK_BYTES_PER_ENTRY = 48;

  private Galerkin() {}

  /** Collective. With the tentative prolongator, the product is a sum over pairs of aggregates. */
  static Level plain(Workers workers, Level fine, Aggregates aggregates, Transfer transfer) {
    DistributedMatrix matrix = sum(workers, fine.matrix(), aggregates, transfer.prolongation());
    return level(workers, fine, aggregates, matrix, transfer.restriction().multiply(fine.mass()));
  }

  /** Collective. Refuses a product that would not fit in {@code heapBytes} on some rank. */
  static Level smoothed(
      Workers workers, Level fine, Aggregates aggregates, Transfer transfer, long heapBytes) {
    long mostEntries = Math.min(LocalSize.LIMIT, heapBytes / PEAK_BYTES_PER_ENTRY);
    DistributedMatrix matrix =
        new TripleProduct(
                workers,
                transfer.restriction(),
                fine.matrix(),
                transfer.prolongation(),
                new long[0])
            .store(workers, mostEntries, () -> tooDense(aggregates, mostEntries, heapBytes));
    return level(
        workers, fine, aggregates, matrix, mass(workers, transfer.restriction(), fine.mass()));
  }

  /** Collective. The restriction is also given as the ranks' shares, whose rows that numbers. */
  static Level fused(
      Workers workers,
      Level fine,
      Aggregates aggregates,
      Transfer transfer,
      CsrMatrix share,
      LocalIndex coarse) {
    DistributedMatrix matrix =
        SparseProduct.galerkin(workers, share, coarse, fine.matrix(), transfer.prolongation());
    double[] mass = fine.mass();
    if (!fine.symmetric()) {
      // The rows of a balanced prolongator sum to anything.
      double[] ones = new double[aggregates.labels().length];
      Arrays.fill(ones, 1);
      double[] sums = mass(workers, transfer.prolongation(), ones);
      Arrays.setAll(sums, row -> sums[row] * fine.mass()[row]);
      mass = sums;
    }
    return level(workers, fine, aggregates, matrix, mass(workers, transfer.restriction(), mass));
  }

  /** Collective. */
  static Level sparsified(
      Workers workers, Level fine, Aggregates aggregates, Transfer tentative, Transfer smoothed) {
    DistributedMatrix plain = sum(workers, fine.matrix(), aggregates, tentative.prolongation());
    double[] mass = mass(workers, smoothed.restriction(), fine.mass());
    DistributedMatrix matrix =
        Sparsifier.apply(workers, fine.matrix(), plain, mass, tentative, smoothed);
    return level(workers, fine, aggregates, matrix, mass);
  }

  private static BadInputException tooDense(Aggregates aggregates, long entries, long heapBytes) {
    return new BadInputException(
        String.format(
            Locale.ROOT,
            "smoothed aggregation fills a level of %d rows with over %d entries on one rank, too"
                + " many for a Java heap of %.1f GB; use the method spsa or agg",
            aggregates.layout().total(),
            entries,
            heapBytes / 1e9));
  }

  /** Collective. A transfer times a mass. It uses magnitudes, as rounding errors do not cancel. */
  private static double[] mass(Workers workers, DistributedMatrix transfer, double[] given) {
    CsrMatrix local = transfer.local();
    double[] finer = transfer.halo().extend(given);
    double[] mass = new double[local.rows()];
    workers.forEachBlock(
        mass.length,
        256,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            double sum = 0;
            for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
              sum += Math.abs(local.value()[entry]) * finer[local.column()[entry]];
            }
            mass[row] = sum;
          }
        });
    return mass;
  }

  static Level level(
      Workers workers, Level fine, Aggregates aggregates, DistributedMatrix matrix, double[] mass) {
    CsrMatrix local = matrix.local();
    RowSummary summary = RowSummary.of(workers, local);
    // A part that has shrunk to one row is null space if nothing but rounding ties it to the rest,
    // and must not be smoothed.
    for (int row = 0; row < mass.length; row++) {
      if (summary.norm(row) <= CANCELLED * mass[row]) {
        summary.coupling()[row] = 0;
        Arrays.fill(local.value(), local.rowStart()[row], local.rowStart()[row + 1], 0);
        summary.diagonal()[row] = 0;
        summary.sum()[row] = 0;
      }
    }
    return new Level(matrix, summary, aggregates.labels(), mass, fine.symmetric());
  }

  /** Collective. The entries summed over pairs of aggregates. */
  static DistributedMatrix sum(
      Workers workers,
      DistributedMatrix fine,
      Aggregates aggregates,
      DistributedMatrix prolongation) {
    long[] ofColumn = fine.halo().extend(aggregates.ofRow());
    LocalIndex columns = LocalIndex.covering(aggregates.layout(), ofColumn);
    int[] coarseColumn = columns.local(ofColumn);
    LocalIndex rows = prolongation.halo().index();
    Buckets members = Buckets.of(rows.local(aggregates.ofRow()), rows.size());
    CsrMatrix partial =
        CsrBuilder.build(
            workers,
            rows.size(),
            columns.size(),
            (aggregate, sum) -> {
              for (int at = members.start()[aggregate]; at < members.start()[aggregate + 1]; at++) {
                sum.addRow(fine.local(), members.item()[at], coarseColumn);
              }
            });
    return Assembly.fromPartialRows(workers, rows, columns, partial);
  }
}
