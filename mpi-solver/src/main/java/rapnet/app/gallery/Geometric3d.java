package rapnet.app.gallery;

import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * The Laplacian, with random weights, of the Delaunay tetrahedra of uniform points in a cube.
 * Points are numbered as drawn, and the cube's eight corners come last.
 */
final class Geometric3d {
  // Nine numbers for each of seven tetrahedra, and the ends of nearly eight edges.
  private static final double MESH_BYTES_PER_POINT = 78 * Integer.BYTES;

  private Geometric3d() {}

  /** Collective. Every rank meshes all points, and keeps its own rows. */
  static DistributedMatrix generate(Communicator comm, Workers workers, int points, long seed) {
    RowLayout rows = RowLayout.even(comm, points);
    GeneratedRows.requireRoom(Family.GEOMETRIC_3D, rows, points * MESH_BYTES_PER_POINT);
    int[] ends = Delaunay3d.of(draw(points - Delaunay3d.CORNERS, seed)).edges();
    return GraphLaplacian.build(workers, rows, ends, GraphLaplacian.randomWeights(seed));
  }

  /** The x, y and z of each point in turn, strictly inside the cube. */
  static int[] draw(int points, long seed) {
    RandomSequence draws = new RandomSequence(seed, "points");
    int[] xyz = new int[3 * points];
    for (int i = 0; i < xyz.length; i++) {
      xyz[i] = 1 + draws.below(Predicates3d.SIDE - 1);
    }
    return xyz;
  }
}
