package rapnet.random;

import rapnet.dist.RowLayout;

/** Standard normal numbers that depend on a seed and an index only, bit for bit on every JVM. */
public final class NormalNumbers {
  private NormalNumbers() {}

  public static double at(long seed, long index) {
    long key = RandomBits.at(RandomBits.key(seed, "normal"), index);
    // Marsaglia's polar method. Math.log may differ between machines; StrictMath.log may not.
    for (long draw = 0; ; draw += 2) {
      double u = RandomBits.at(key, draw) * 0x1p-63;
      double v = RandomBits.at(key, draw + 1) * 0x1p-63;
      double squared = u * u + v * v;
      if (squared > 0 && squared < 1) {
        return u * Math.sqrt(-2 * StrictMath.log(squared) / squared);
      }
    }
  }

  /** Not collective. This rank's part of the vector whose row i is {@code at(seed, i)}. */
  public static double[] fill(RowLayout rows, long seed) {
    double[] values = new double[rows.owned()];
    for (int row = 0; row < values.length; row++) {
      values[row] = at(seed, rows.first() + row);
    }
    return values;
  }
}
