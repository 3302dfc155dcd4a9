package rapnet.random;

/**
 * Random access to the SplitMix64 sequence (Steele, Lea and Flood, 2014), so that a rank can draw
 * its share of the numbers without drawing the rest.
 */
public final class RandomBits {
  private RandomBits() {}

  /** Also serves as the key of a further, independent sequence. */
  public static long at(long key, long counter) {
    long bits = key + (counter + 1) * 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }

  /** Uniform in [0, 1). */
  public static double uniform(long key, long counter) {
    return (at(key, counter) >>> 11) * 0x1p-53;
  }

  /** Keeps apart the sequences that different uses draw from one seed. */
  public static long key(long seed, String use) {
    return at(at(seed, 0), use.hashCode());
  }
}
