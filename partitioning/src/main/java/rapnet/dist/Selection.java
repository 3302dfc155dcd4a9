package rapnet.dist;

import java.util.Arrays;
import rapnet.sparse.Permutations;

/**
 * Picks entries of distributed vectors by their global indices. All of it is collective.
 *
 * @param source the halo's local number of each wanted index
 */
public record Selection(Halo halo, int[] source) {
  public static Selection of(RowLayout layout, long[] wanted) {
    LocalIndex index = LocalIndex.covering(layout, wanted);
    return new Selection(Halo.of(index), index.local(wanted));
  }

  public long[] from(long[] owned) {
    return Permutations.select(halo.extend(owned), source);
  }

  public double[] from(double[] owned) {
    return Permutations.select(halo.extend(owned), source);
  }

  /** The way back: for each owned index, the sum of the values that were given for it. */
  public double[] returned(double[] values) {
    double[] all = new double[halo.index().size()];
    for (int at = 0; at < source.length; at++) {
      all[source[at]] += values[at];
    }
    return halo.sum(all);
  }

  public double[][] from(double[][] columns) {
    double[][] picked = new double[columns.length][];
    Arrays.setAll(picked, column -> from(columns[column]));
    return picked;
  }
}
