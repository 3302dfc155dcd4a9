package rapnet.app.info;

import rapnet.comm.Reduction;
import rapnet.dist.Components;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * The connected parts of a square matrix's graph, where an entry joins its row and its column.
 *
 * @param largest the number of rows in the largest part
 * @param single the number of parts with a single row
 */
public record Parts(long count, long largest, long single) {
  /** Collective. */
  static Parts of(Workers workers, DistributedMatrix matrix) {
    Components components = Components.of(workers, matrix, false);
    double[] members = new double[components.slots()];
    for (int part : components.ofRow()) {
      members[part]++;
    }
    double[] size = components.total(members);
    long[] counts = new long[2];
    long largest = 0;
    for (int part = 0; part < components.halo().index().owned(); part++) {
      counts[0] += size[part] > 0 ? 1 : 0;
      counts[1] += size[part] == 1 ? 1 : 0;
      largest = Math.max(largest, (long) size[part]);
    }
    matrix.comm().allReduce(counts, counts.length, Reduction.SUM);
    return new Parts(counts[0], matrix.comm().reduce(largest, Reduction.MAX), counts[1]);
  }
}
