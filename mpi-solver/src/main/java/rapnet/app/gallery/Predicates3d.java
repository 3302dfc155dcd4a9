package rapnet.app.gallery;

/**
 * Exact geometric predicates on points in three dimensions with integer coordinates from 0 to
 * {@link #SIDE}.
 */
record Predicates3d(int[] xyz) {
  /** Small enough that six times the volume of a tetrahedron is at most 2^61. */
  static final int SIDE = 1 << 20;

  /** Six times the volume: positive if b, c, d seen from a are right-handed; zero if flat. */
  long volume(int a, int b, int c, int d) {
    long bx = offset(b, a, 0);
    long by = offset(b, a, 1);
    long bz = offset(b, a, 2);
    long cx = offset(c, a, 0);
    long cy = offset(c, a, 1);
    long cz = offset(c, a, 2);
    return offset(d, a, 0) * (by * cz - bz * cy)
        + offset(d, a, 1) * (bz * cx - bx * cz)
        + offset(d, a, 2) * (bx * cy - by * cx);
  }

  /** Whether p is strictly inside the sphere through a, b, c, d, whose volume is positive. */
  boolean inSphere(int a, int b, int c, int d, int p) {
    long liftA = squaredDistance(a, p);
    long liftB = squaredDistance(b, p);
    long liftC = squaredDistance(c, p);
    long liftD = squaredDistance(d, p);
    long withoutA = volume(p, b, c, d);
    long withoutB = volume(p, a, d, c);
    long withoutC = volume(p, a, b, d);
    long withoutD = volume(p, a, c, b);
    double estimate =
        (double) liftA * withoutA
            + (double) liftB * withoutB
            + (double) liftC * withoutC
            + (double) liftD * withoutD;
    // Each term is below 2^103, so the estimate errs by less than 2^55. Where that leaves the sign
    // in doubt, the true sum fits in a long, and overflows on the way to it cancel.
    if (Math.abs(estimate) > 0x1p60) {
      return estimate > 0;
    }
    return liftA * withoutA + liftB * withoutB + liftC * withoutC + liftD * withoutD > 0;
  }

  private long squaredDistance(int a, int b) {
    long x = offset(a, b, 0);
    long y = offset(a, b, 1);
    long z = offset(a, b, 2);
    return x * x + y * y + z * z;
  }

  private long offset(int point, int origin, int axis) {
    return (long) xyz[3 * point + axis] - xyz[3 * origin + axis];
  }
}
