package rapnet.app.gallery;

import rapnet.sparse.Buckets;

/**
 * Orders random points in rounds of growing size, each along a path that snakes through a grid
 * (after Amenta, Choi and Rote, 2003). The rounds keep flips few, and the path keeps searches
 * short.
 */
final class InsertionOrder {
  private static final int GROWTH = 4;
  private static final double POINTS_PER_CELL = 2;

  private InsertionOrder() {}

  static int[] of(int[] xy) {
    int[] order = new int[xy.length / 2];
    for (int to = order.length; to > 0; to /= GROWTH) {
      int from = to / GROWTH;
      int side = (int) Math.ceil(Math.sqrt((to - from) / POINTS_PER_CELL));
      int[] cell = new int[to - from];
      for (int point = from; point < to; point++) {
        int across = (int) ((long) xy[2 * point] * side / Predicates2d.SIDE);
        int up = (int) ((long) xy[2 * point + 1] * side / Predicates2d.SIDE);
        cell[point - from] = up * side + (up % 2 == 0 ? across : side - 1 - across);
      }
      int[] sorted = Buckets.of(cell, side * side).item();
      for (int i = 0; i < sorted.length; i++) {
        order[from + i] = from + sorted[i];
      }
    }
    return order;
  }
}
