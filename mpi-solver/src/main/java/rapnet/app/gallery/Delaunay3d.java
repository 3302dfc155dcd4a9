package rapnet.app.gallery;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.sparse.LocalSize;

/**
 * The Delaunay tetrahedra of points inside a cube and its corners, after Bowyer and Watson: each
 * point empties the cavity of tetrahedra whose spheres hold it, and is joined to the cavity's
 * walls. Tetrahedron t is the slots 4t to 4t + 3; a slot names a vertex and the face opposite it.
 */
final class Delaunay3d {
  static final int CORNERS = 8;

  /** The slots of about seven tetrahedra a point must fit in an array. */
  static final int MOST_POINTS = 50_000_000;

  private static final int NONE = -1;

  // Six tetrahedra around a diagonal. The bits of a corner's number are its x, y and z.
  private static final int[] CUBE = {
    0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7
  };

  // Inside this class points are numbered as inserted, which keeps neighbours close in memory.
  private final Predicates3d space;
  private final int[] givenNumber;
  private final RandomSequence walk = new RandomSequence(0, "walk");
  // Two new faces stand on each edge of the cavity. The first waits here for the second.
  private final LongIntHashMap openFaces = new LongIntHashMap();
  private final IntArrayList cavity = new IntArrayList();
  private final IntArrayList walls = new IntArrayList();
  private final IntArrayList vacant = new IntArrayList();
  private int[] vertex;
  private int[] twin;
  // For a tetrahedron: p if its sphere holds the point p being inserted, and -p if found not to.
  private int[] verdict;
  private int slots = CUBE.length;
  private int newest;

  private Delaunay3d(int[] xyz) {
    int inner = xyz.length / 3;
    int[] order = InsertionOrder3d.of(xyz);
    int[] inserted = new int[xyz.length + 3 * CORNERS];
    givenNumber = new int[inner + CORNERS];
    for (int point = 0; point < givenNumber.length; point++) {
      givenNumber[point] = point < CORNERS ? inner + point : order[point - CORNERS];
      for (int axis = 0; axis < 3; axis++) {
        inserted[3 * point + axis] =
            point < CORNERS
                ? ((point >> axis) & 1) * Predicates3d.SIDE
                : xyz[3 * givenNumber[point] + axis];
      }
    }
    space = new Predicates3d(inserted);
    verdict = new int[7 * givenNumber.length];
    vertex = Arrays.copyOf(CUBE, 4 * verdict.length);
    twin = new int[vertex.length];
    Arrays.fill(twin, 0, slots, NONE);
    for (int first = 0; first < slots; first += 4) {
      join(first + 1, (first + 4) % slots + 2);
    }
  }

  /**
   * Meshes the points (x, y and z of each in turn, strictly between 0 and {@link
   * Predicates3d#SIDE}). The corners take the next eight numbers, with x changing fastest. A point
   * that falls on another is moved a step aside.
   */
  static Delaunay3d of(int[] xyz) {
    Delaunay3d mesh = new Delaunay3d(xyz);
    for (int point = CORNERS; point < mesh.givenNumber.length; point++) {
      mesh.insert(point);
    }
    return mesh;
  }

  /** The points of each tetrahedron in turn, in an order that makes its volume positive. */
  int[] tetrahedra() {
    return Arrays.stream(vertex, 0, slots)
        .filter(v -> v != NONE)
        .map(v -> givenNumber[v])
        .toArray();
  }

  /** The two points of each edge in turn. */
  int[] edges() {
    int[] anySlot = new int[givenNumber.length];
    IntStream.range(0, slots).filter(s -> vertex[s] != NONE).forEach(s -> anySlot[vertex[s]] = s);
    int[] listedFor = new int[givenNumber.length];
    int[] visitedFor = verdict;
    Arrays.fill(visitedFor, 0);
    IntArrayList ends = new IntArrayList();
    IntArrayList star = new IntArrayList();
    for (int point = 1; point < givenNumber.length; point++) {
      star.add(anySlot[point] / 4);
      visitedFor[anySlot[point] / 4] = point;
      while (star.size() > 0) {
        int first = 4 * star.removeLast();
        for (int slot = first; slot < first + 4; slot++) {
          int other = vertex[slot];
          if (other < point && listedFor[other] != point) {
            listedFor[other] = point;
            ends.add(givenNumber[point]);
            ends.add(givenNumber[other]);
          }
          if (other != point && twin[slot] != NONE && visitedFor[twin[slot] / 4] != point) {
            visitedFor[twin[slot] / 4] = point;
            star.add(twin[slot] / 4);
          }
        }
      }
    }
    return ends.toArray();
  }

  private void insert(int point) {
    int home = locate(point);
    // Of all points in a tetrahedron, only its own vertices are not strictly inside its sphere.
    while (!sphereHolds(home, point)) {
      space.xyz()[3 * point] = space.xyz()[3 * point] % (Predicates3d.SIDE - 1) + 1;
      home = locate(point);
    }
    dig(home, point);
    while (walls.size() > 0) {
      raise(walls.removeLast(), point);
    }
    while (cavity.size() > 0) {
      int first = 4 * cavity.removeLast();
      Arrays.fill(vertex, first, first + 4, NONE);
      vacant.add(first);
    }
  }

  /** Faces are tried from a random one, or a walk could circle among points on one sphere. */
  private int locate(int point) {
    int first = newest;
    int turn = 0;
    int passed = 0;
    while (passed < 4) {
      int slot = first + (turn + passed) % 4;
      passed++;
      if (isBeyond(slot, point)) {
        first = twin[slot] & ~3;
        turn = walk.below(4);
        passed = 0;
      }
    }
    return first / 4;
  }

  private boolean isBeyond(int slot, int point) {
    // Flipping the same bits in all four positions is an even permutation, so the sign is kept.
    return space.volume(point, vertex[slot ^ 1], vertex[slot ^ 2], vertex[slot ^ 3]) < 0;
  }

  private boolean sphereHolds(int tetrahedron, int point) {
    int at = 4 * tetrahedron;
    return space.inSphere(vertex[at], vertex[at + 1], vertex[at + 2], vertex[at + 3], point);
  }

  /** Lists the cavity and its walls. The strict test puts no wall in a plane with the point. */
  private void dig(int home, int point) {
    verdict[home] = point;
    cavity.add(home);
    for (int i = 0; i < cavity.size(); i++) {
      int first = 4 * cavity.get(i);
      for (int slot = first; slot < first + 4; slot++) {
        int next = twin[slot] >> 2;
        if (next != NONE && Math.abs(verdict[next]) != point) {
          verdict[next] = sphereHolds(next, point) ? point : -point;
          if (verdict[next] == point) {
            cavity.add(next);
          }
        }
        if (next == NONE || verdict[next] != point) {
          walls.add(slot);
        }
      }
    }
  }

  /** Makes the tetrahedron between a wall and the point. */
  private void raise(int wall, int point) {
    int first = allocate();
    int a = vertex[wall ^ 1];
    int b = vertex[wall ^ 2];
    int c = vertex[wall ^ 3];
    vertex[first] = point;
    vertex[first + 1] = a;
    vertex[first + 2] = b;
    vertex[first + 3] = c;
    join(first, twin[wall]);
    joinAcross(b, c, first + 1);
    joinAcross(c, a, first + 2);
    joinAcross(a, b, first + 3);
    newest = first;
  }

  private void joinAcross(int a, int b, int face) {
    long edge = ((long) Math.min(a, b) << 32) + Math.max(a, b);
    int slot = openFaces.indexOf(edge);
    if (openFaces.indexExists(slot)) {
      join(face, openFaces.indexRemove(slot));
    } else {
      openFaces.indexInsert(slot, edge, face);
    }
  }

  private int allocate() {
    if (vacant.size() > 0) {
      return vacant.removeLast();
    }
    if (slots == vertex.length) {
      verdict = Arrays.copyOf(verdict, LocalSize.grown(slots, "vertices of tetrahedra") / 4);
      vertex = Arrays.copyOf(vertex, 4 * verdict.length);
      twin = Arrays.copyOf(twin, vertex.length);
    }
    slots += 4;
    return slots - 4;
  }

  private void join(int slot, int other) {
    twin[slot] = other;
    if (other != NONE) {
      twin[other] = slot;
    }
  }
}
