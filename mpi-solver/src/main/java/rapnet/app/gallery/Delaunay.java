package rapnet.app.gallery;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;

/**
 * The Delaunay triangulation of points inside a square and its corners, by insertion and Lawson's
 * flips. Triangle t is the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise.
 */
final class Delaunay {
  /** Seven entries a point must fit in an array. */
  static final int MOST_POINTS = 300_000_000;

  private static final int OUTSIDE = -1;

  // Inside this class points are numbered as inserted, which keeps neighbours close in memory.
  private final Predicates2d plane;
  private final int[] givenNumber;
  private final int[] origin;
  private final int[] twin;
  private int halfEdges;
  private final IntArrayList suspects = new IntArrayList();

  /** Takes one direction of an edge. */
  @FunctionalInterface
  interface NeighbourVisitor {
    void visit(int point, int neighbour);
  }

  /** Takes one direction of an edge, with the third points of the triangles on its two sides. */
  @FunctionalInterface
  interface EdgeVisitor {
    void visit(int from, int to, int onLeft, int onRight);
  }

  private Delaunay(int[] xy) {
    int inner = xy.length / 2;
    int side = Predicates2d.SIDE;
    int[] order = InsertionOrder.of(xy);
    int[] inserted = Arrays.copyOf(new int[] {0, 0, side, 0, side, side, 0, side}, xy.length + 8);
    givenNumber = Arrays.copyOf(new int[] {inner, inner + 1, inner + 2, inner + 3}, inner + 4);
    for (int i = 0; i < inner; i++) {
      givenNumber[i + 4] = order[i];
      inserted[2 * i + 8] = xy[2 * order[i]];
      inserted[2 * i + 9] = xy[2 * order[i] + 1];
    }
    plane = new Predicates2d(inserted);
    origin = Arrays.copyOf(new int[] {0, 1, 2, 2, 3, 0}, 6 * inner + 6);
    twin = Arrays.copyOf(new int[] {OUTSIDE, OUTSIDE, 5, OUTSIDE, OUTSIDE, 2}, origin.length);
    halfEdges = 6;
  }

  /**
   * Triangulates the points (x and y of each in turn, strictly between 0 and {@link
   * Predicates2d#SIDE}). The corners take the next four numbers, anticlockwise from the origin. A
   * point that falls on another is moved a step aside.
   */
  static Delaunay of(int[] xy) {
    Delaunay mesh = new Delaunay(xy);
    for (int point = 4; point < mesh.givenNumber.length; point++) {
      mesh.insert(point);
    }
    return mesh;
  }

  /** Visits every edge once in each direction. */
  void forEachNeighbour(NeighbourVisitor visitor) {
    for (int edge = 0; edge < halfEdges; edge++) {
      int from = givenNumber[origin[edge]];
      int to = givenNumber[origin[next(edge)]];
      visitor.visit(from, to);
      if (twin[edge] == OUTSIDE) {
        visitor.visit(to, from);
      }
    }
  }

  /** Visits every edge but the square's sides, once in each direction. */
  void forEachInnerEdge(EdgeVisitor visitor) {
    for (int edge = 0; edge < halfEdges; edge++) {
      if (twin[edge] != OUTSIDE) {
        visitor.visit(
            givenNumber[origin[edge]],
            givenNumber[origin[next(edge)]],
            givenNumber[origin[next(next(edge))]],
            givenNumber[origin[next(next(twin[edge]))]]);
      }
    }
  }

  /** The points of each triangle in turn, anticlockwise. */
  int[] triangles() {
    return Arrays.stream(origin).map(point -> givenNumber[point]).toArray();
  }

  private void insert(int point) {
    int triangle = locate(point);
    while (plane.coincide(point, origin[triangle])
        || plane.coincide(point, origin[triangle + 1])
        || plane.coincide(point, origin[triangle + 2])) {
      plane.xy()[2 * point] = plane.xy()[2 * point] % (Predicates2d.SIDE - 1) + 1;
      triangle = locate(point);
    }
    split(triangle, point);
    while (!suspects.isEmpty()) {
      flipIfIllegal(suspects.removeLast(), point);
    }
  }

  /** Walks from the newest triangle; in a Delaunay triangulation such a walk cannot cycle. */
  private int locate(int point) {
    int edge = halfEdges - 1;
    int passed = 0;
    while (passed < 3) {
      if (plane.turn(origin[edge], origin[next(edge)], point) < 0) {
        edge = twin[edge];
        passed = 0;
      }
      edge = next(edge);
      passed++;
    }
    return edge - edge % 3;
  }

  /** A point on an edge leaves a flat triangle, which the first flip across that edge removes. */
  private void split(int first, int point) {
    int a = origin[first];
    int b = origin[first + 1];
    int c = origin[first + 2];
    int second = halfEdges;
    int third = halfEdges + 3;
    halfEdges += 6;
    setAround(point, second, b, c, twin[first + 1]);
    setAround(point, third, c, a, twin[first + 2]);
    setAround(point, first, a, b, twin[first]);
    join(first + 1, second + 2);
    join(second + 1, third + 2);
    join(third + 1, first + 2);
  }

  /** The triangle's first half-edge, from a to b, is the one that faces the new point. */
  private void flipIfIllegal(int near, int point) {
    int across = twin[near];
    if (across == OUTSIDE) {
      return;
    }
    int a = origin[near];
    int b = origin[near + 1];
    int toApex = next(across);
    int fromApex = next(toApex);
    int apex = origin[fromApex];
    if (!plane.inCircle(b, a, apex, point)) {
      return;
    }
    int far = across - across % 3;
    int beyondA = twin[toApex];
    int beyondB = twin[fromApex];
    join(far + 1, twin[near + 1]);
    join(far + 2, near + 1);
    setAround(point, near, a, apex, beyondA);
    setAround(point, far, apex, b, beyondB);
  }

  /** Makes the triangle (from, to, point), whose outer edge is then in doubt. */
  private void setAround(int point, int triangle, int from, int to, int beyond) {
    origin[triangle] = from;
    origin[triangle + 1] = to;
    origin[triangle + 2] = point;
    join(triangle, beyond);
    suspects.add(triangle);
  }

  private void join(int edge, int other) {
    twin[edge] = other;
    if (other != OUTSIDE) {
      twin[other] = edge;
    }
  }

  private static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }
}
