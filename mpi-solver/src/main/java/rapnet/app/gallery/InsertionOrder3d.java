package rapnet.app.gallery;

import java.util.Arrays;

/**
 * As {@link InsertionOrder}, for points in a cube: rounds of growing size, each along a Z-order
 * curve, which also keeps the tetrahedra in use close in memory.
 */
final class InsertionOrder3d {
  private static final int GROWTH = 8;
  private static final int CURVE_BITS = 10;

  private InsertionOrder3d() {}

  static int[] of(int[] xyz) {
    long[] placeAndPoint = new long[xyz.length / 3];
    Arrays.setAll(placeAndPoint, point -> (placeOnCurve(xyz, point) << 32) + point);
    for (int to = placeAndPoint.length; to > 0; to /= GROWTH) {
      Arrays.sort(placeAndPoint, to / GROWTH, to);
    }
    return Arrays.stream(placeAndPoint).mapToInt(both -> (int) both).toArray();
  }

  private static long placeOnCurve(int[] xyz, int point) {
    long place = 0;
    for (int level = 1; level <= CURVE_BITS; level++) {
      for (int axis = 0; axis < 3; axis++) {
        place = 2 * place + ((xyz[3 * point + axis] & (Predicates3d.SIDE >> level)) == 0 ? 0 : 1);
      }
    }
    return place;
  }
}
