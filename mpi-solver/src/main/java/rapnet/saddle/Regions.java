package rapnet.saddle;

import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.analysis.ConstantModes;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.dist.Triplets;
import rapnet.threads.Workers;

/**
 * Sums over each enclosed region, as three matrices. A rank adds up its own rows first, so it sends
 * one number for each region that it touches.
 *
 * @param toShares from the pressures to each rank's share of each sum
 * @param toTotals from those shares to the sums
 * @param toRows from the sums to every pressure of their regions
 */
record Regions(DistributedMatrix toShares, DistributedMatrix toTotals, DistributedMatrix toRows) {
  /** Collective. */
  static Regions of(Workers workers, RowLayout pressure, ConstantModes constants) {
    Communicator comm = pressure.comm();
    long[] region = IntStream.range(0, pressure.owned()).mapToLong(constants::partOf).toArray();
    long[] touched = Arrays.stream(region).filter(part -> part >= 0).sorted().distinct().toArray();
    RowLayout shares = RowLayout.owning(comm, touched.length);
    long last = comm.reduce(Arrays.stream(touched).max().orElse(0), Reduction.MAX);
    RowLayout totals = RowLayout.even(comm, last + 1);
    Triplets toShares = new Triplets(region.length);
    Triplets toTotals = new Triplets(touched.length);
    Triplets toRows = new Triplets(region.length);
    for (int row = 0; row < region.length; row++) {
      if (region[row] >= 0) {
        long share = shares.first() + Arrays.binarySearch(touched, region[row]);
        toShares.add(share, pressure.first() + row, 1);
        toRows.add(pressure.first() + row, region[row], 1);
      }
    }
    for (int share = 0; share < touched.length; share++) {
      toTotals.add(touched[share], shares.first() + share, 1);
    }
    return new Regions(
        Assembly.fromTriplets(workers, shares, pressure, toShares),
        Assembly.fromTriplets(workers, totals, shares, toTotals),
        Assembly.fromTriplets(workers, pressure, totals, toRows));
  }

  /** Collective. For each owned row, the sum over its region, or zero if it lies in none. */
  double[] sums(double[] values) {
    return toRows.multiply(toTotals.multiply(toShares.multiply(values)));
  }
}
