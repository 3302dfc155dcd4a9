package rapnet.backend.cpu;

import org.jspecify.annotations.Nullable;
import rapnet.backend.Precision;

/**
 * {@code base + sign A x}.
 *
 * @param baseMask is applied to every index into the base. Zero makes a few zeros stand for a whole
 *     vector of them, which saves a pass over the result
 */
record Product(Numbers base, int baseMask, int sign, Slices a, Numbers x) {
  // As many as the kernels read at once.
  private static final Numbers SINGLE_ZEROS =
      Numbers.allocate(Precision.SINGLE, 4 * Numbers.PERIOD);
  private static final Numbers DOUBLE_ZEROS =
      Numbers.allocate(Precision.DOUBLE, 4 * Numbers.PERIOD);

  /** Without a base, the product starts from zero. */
  static Product of(@Nullable Numbers base, int sign, Slices a, Numbers x) {
    Numbers zeros = x.precision() == Precision.SINGLE ? SINGLE_ZEROS : DOUBLE_ZEROS;
    return base == null ? new Product(zeros, 0, sign, a, x) : new Product(base, -1, sign, a, x);
  }
}
