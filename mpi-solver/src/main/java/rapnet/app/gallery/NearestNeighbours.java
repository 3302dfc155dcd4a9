package rapnet.app.gallery;

import java.util.Arrays;

/**
 * Each point's nearest neighbours. The points are in random order, so inserting them one by one
 * gives a k-d tree that is balanced enough.
 */
final class NearestNeighbours {
  private final double[] coordinates;
  private final int dimensions;
  private final int count;

  /** The lower and the upper child of each point. The root, point 0, stands for none. */
  private final int[] child;

  private final int[] nearest;

  /** There must be more than {@code count} points, whose coordinates are given point by point. */
  NearestNeighbours(double[] coordinates, int dimensions, int count) {
    this.coordinates = coordinates;
    this.dimensions = dimensions;
    this.count = count;
    int points = coordinates.length / dimensions;
    child = new int[2 * points];
    for (int point = 1; point < points; point++) {
      int slot = branch(point, 0, 0);
      for (int depth = 1; child[slot] != 0; depth++) {
        slot = branch(point, child[slot], depth % dimensions);
      }
      child[slot] = point;
    }
    nearest = new int[points * count];
    double[] squares = new double[count];
    for (int point = 0; point < points; point++) {
      Arrays.fill(squares, Double.POSITIVE_INFINITY);
      search(point, 0, 0, squares);
    }
  }

  /** Returns the two ends of each edge in turn. Points that choose each other have one edge. */
  int[] edges() {
    int[] ends = new int[2 * nearest.length];
    int next = 0;
    for (int at = 0; at < nearest.length; at++) {
      if (at / count < nearest[at] || !chooses(nearest[at], at / count)) {
        ends[next++] = at / count;
        ends[next++] = nearest[at];
      }
    }
    return Arrays.copyOf(ends, next);
  }

  boolean chooses(int point, int other) {
    for (int at = point * count; at < (point + 1) * count; at++) {
      if (nearest[at] == other) {
        return true;
      }
    }
    return false;
  }

  double squaredDistance(int one, int other) {
    double sum = 0;
    for (int axis = 0; axis < dimensions; axis++) {
      sum += gap(one, other, axis) * gap(one, other, axis);
    }
    return sum;
  }

  /** Keeps the point's neighbours so far, and their squared distances, in ascending order. */
  private void search(int point, int node, int axis, double[] squares) {
    double square = squaredDistance(point, node);
    if (node != point && square < squares[count - 1]) {
      int at = count - 1;
      for (; at > 0 && squares[at - 1] > square; at--) {
        squares[at] = squares[at - 1];
        nearest[point * count + at] = nearest[point * count + at - 1];
      }
      squares[at] = square;
      nearest[point * count + at] = node;
    }
    int near = branch(point, node, axis);
    int nextAxis = axis + 1 == dimensions ? 0 : axis + 1;
    if (child[near] != 0) {
      search(point, child[near], nextAxis, squares);
    }
    double gap = gap(point, node, axis);
    if (child[near ^ 1] != 0 && gap * gap < squares[count - 1]) {
      search(point, child[near ^ 1], nextAxis, squares);
    }
  }

  private int branch(int point, int node, int axis) {
    return 2 * node + (gap(point, node, axis) < 0 ? 0 : 1);
  }

  private double gap(int one, int other, int axis) {
    return coordinates[one * dimensions + axis] - coordinates[other * dimensions + axis];
  }
}
