package rapnet.app.gallery.fem;

import java.util.random.RandomGenerator;

/**
 * Triangles in the plane, or tetrahedra. The arrays are shared between meshes and never changed.
 *
 * @param corners of a cell: 3 or 4
 * @param coordinates x, y and z of each node in turn
 * @param cellNodes the corners of each cell in turn
 */
record Mesh(int corners, double[] coordinates, int[] cellNodes, boolean[] onBoundary) {
  static Mesh of(int corners, double[] coordinates, int[] cellNodes) {
    return new Mesh(
        corners,
        coordinates,
        cellNodes,
        Faces.boundary(corners, cellNodes, coordinates.length / 3));
  }

  /** The unit square with {@code side} nodes each way, all its cells cut by the same diagonal. */
  static Mesh square(int side) {
    double[] coordinates = new double[3 * side * side];
    int[] cellNodes = new int[6 * (side - 1) * (side - 1)];
    int next = 0;
    for (int node = 0; node < side * side; node++) {
      int x = node % side;
      int y = node / side;
      coordinates[3 * node] = x / (side - 1.0);
      coordinates[3 * node + 1] = y / (side - 1.0);
      if (x < side - 1 && y < side - 1) {
        int opposite = node + side + 1;
        for (int corner : new int[] {node, node + 1, opposite, node, opposite, node + side}) {
          cellNodes[next++] = corner;
        }
      }
    }
    return of(3, coordinates, cellNodes);
  }

  int nodes() {
    return onBoundary.length;
  }

  int cells() {
    return cellNodes.length / corners;
  }

  int node(int cell, int corner) {
    return cellNodes[cell * corners + corner];
  }

  Vector3 point(int node) {
    return new Vector3(coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]);
  }

  /** Moved by one of the 48 rotations and reflections that map the unit cube onto itself. */
  Mesh turned(RandomGenerator random) {
    int firstAxis = random.nextInt(3);
    int stride = 1 + random.nextInt(2);
    double[] moved = new double[coordinates.length];
    for (int axis = 0; axis < 3; axis++) {
      int source = (firstAxis + axis * stride) % 3;
      boolean mirrored = random.nextBoolean();
      for (int at = 0; at < moved.length; at += 3) {
        moved[at + axis] = mirrored ? 1 - coordinates[at + source] : coordinates[at + source];
      }
    }
    return new Mesh(corners, moved, cellNodes, onBoundary);
  }
}
