package rapnet.app.io;

import java.util.Arrays;

/**
 * Looks for what the sizes in a PETSc file cannot show, in a sample of its values. A pair of floats
 * is as wide as a double. But floats side by side tend to be alike in magnitude, whereas the lower
 * half of a double, taken as a float, is zero or of any magnitude at all.
 */
final class PetscScalars {
  private static final int SAMPLE = 1 << 12;
  private static final int ALIKE_EXPONENTS = 32;
  // A double's halves are alike one time in four, so this many are so once in 10^12 files.
  private static final int ENOUGH_PAIRS = 20;
  private static final double NEARLY_ALL = 0.98;
  private static final int FEWEST_HALVES = 4;

  private final SeekableFile file;
  private final StoredNumbers values;
  private final long[] pairs;

  /** Not collective. Samples the first of that many values. */
  PetscScalars(StoredNumbers values, long count) {
    this.values = values;
    file = values.file();
    int size = (int) Math.min(SAMPLE, count * values.width() / Long.BYTES);
    pairs = new long[size];
    file.read(values.offset(), size * Long.BYTES).asLongBuffer().get(pairs);
  }

  private void refuseComplex() {
    long[] varied = Arrays.stream(pairs).filter(pair -> (int) pair != 0).distinct().toArray();
    long[] alike = Arrays.stream(varied).filter(PetscScalars::alike).toArray();
    // Doubles that differ only by rounding, or only in their upper half, count as one.
    long firsts = Arrays.stream(alike).map(pair -> pair >>> Integer.SIZE).distinct().count();
    long seconds = Arrays.stream(alike).map(pair -> (int) pair >>> Short.SIZE).distinct().count();
    if (values.width() == Double.BYTES
        && Math.min(firsts, seconds) >= ENOUGH_PAIRS
        && alike.length >= NEARLY_ALL * varied.length) {
      throw file.fault(
          "the PETSc file holds complex values in single precision, which are not read");
    }
  }

  /** If a sparse matrix ends the file, half of its doubles would pass for all of its floats. */
  private void refuseHalvedDoubles() {
    if (values.width() == Float.BYTES
        && pairs.length >= FEWEST_HALVES
        && Arrays.stream(pairs).allMatch(pair -> pair >>> Integer.SIZE != 0)
        && 2 * Arrays.stream(pairs).filter(PetscScalars::alike).count() < pairs.length) {
      throw file.fault("the PETSc file ends halfway through the matrix's values; it was cut short");
    }
  }

  /**
   * Refuses values that are surely complex or cut short. Returns whether they may be complex with
   * no imaginary part: fractions that look like floats with all their digits, each followed by a
   * zero.
   */
  boolean mayBeComplex(boolean endSparseFile) {
    refuseComplex();
    if (endSparseFile) {
      refuseHalvedDoubles();
    }
    return values.width() == Double.BYTES
        && Arrays.stream(pairs).allMatch(pair -> (int) pair == 0)
        && Arrays.stream(pairs)
            .filter(pair -> (byte) (pair >>> Integer.SIZE) != 0)
            .anyMatch(pair -> Double.longBitsToDouble(pair) % 1 != 0);
  }

  private static boolean alike(long pair) {
    int first = Math.getExponent(Float.intBitsToFloat((int) (pair >>> Integer.SIZE)));
    int second = Math.getExponent(Float.intBitsToFloat((int) pair));
    return Math.abs(first - second) <= ALIKE_EXPONENTS;
  }
}
