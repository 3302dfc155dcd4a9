package rapnet.app.gallery;

/** Exact geometric predicates on points with integer coordinates from 0 to {@link #SIDE}. */
record Predicates2d(int[] xy) {
  /** Small enough that areas fit in 64 bits, and the circle test in 128. */
  static final int SIDE = 1 << 30;

  /** Positive if a, b, c turn anticlockwise; zero if they are in line. */
  long turn(int a, int b, int c) {
    return (x(b) - x(a)) * (y(c) - y(a)) - (y(b) - y(a)) * (x(c) - x(a));
  }

  boolean coincide(int a, int b) {
    return x(a) == x(b) && y(a) == y(b);
  }

  /** Whether p is strictly inside the circle through the anticlockwise a, b, c. */
  boolean inCircle(int a, int b, int c, int p) {
    long ax = x(a) - x(p);
    long ay = y(a) - y(p);
    long bx = x(b) - x(p);
    long by = y(b) - y(p);
    long cx = x(c) - x(p);
    long cy = y(c) - y(p);
    long liftA = ax * ax + ay * ay;
    long liftB = bx * bx + by * by;
    long liftC = cx * cx + cy * cy;
    long areaA = bx * cy - by * cx;
    long areaB = cx * ay - cy * ax;
    long areaC = ax * by - ay * bx;
    long lowA = liftA * areaA;
    long lowAb = lowA + liftB * areaB;
    long low = lowAb + liftC * areaC;
    long high =
        Math.multiplyHigh(liftA, areaA)
            + Math.multiplyHigh(liftB, areaB)
            + Math.multiplyHigh(liftC, areaC)
            + carry(lowA, lowAb)
            + carry(lowAb, low);
    return high > 0 || (high == 0 && low != 0);
  }

  /** Whether p is on the circle through a, b, c. */
  boolean onCircle(int a, int b, int c, int p) {
    return !inCircle(a, b, c, p) && !inCircle(b, a, c, p);
  }

  /** True only if the circle through a, b, c lies between 1 and {@code side} on both axes. */
  boolean circleWithin(int a, int b, int c, int side) {
    double bx = (double) (x(b) - x(a));
    double by = (double) (y(b) - y(a));
    double cx = (double) (x(c) - x(a));
    double cy = (double) (y(c) - y(a));
    double divisor = 2.0 * turn(a, b, c);
    double toX = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / divisor;
    double toY = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / divisor;
    // Rounding moves the centre by less than a millionth of the radius.
    double reach = 1.001 * Math.sqrt(toX * toX + toY * toY) + 1;
    return Math.min(x(a) + toX, y(a) + toY) > reach
        && Math.max(x(a) + toX, y(a) + toY) < side - reach;
  }

  private static int carry(long before, long after) {
    return Long.compareUnsigned(after, before) < 0 ? 1 : 0;
  }

  private long x(int point) {
    return xy[2 * point];
  }

  private long y(int point) {
    return xy[2 * point + 1];
  }
}
