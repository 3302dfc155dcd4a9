package rapnet.app.gallery.fem;

import rapnet.random.RandomBits;

/** Finds a mesh's boundary without storing its faces. */
final class Faces {
  private Faces() {}

  /**
   * Marks the nodes of the faces that occur once. Each face flips a 64-bit fingerprint into its
   * nodes, so a face between two cells cancels, and only the boundary's are left.
   */
  static boolean[] boundary(int corners, int[] cellNodes, int nodes) {
    long[] unmatched = new long[nodes];
    for (int first = 0; first < cellNodes.length; first += corners) {
      long whole = fingerprint(cellNodes, first, corners);
      long allFaces = 0;
      for (int at = first; at < first + corners; at++) {
        long oppositeFace = scramble(whole - scramble(cellNodes[at]));
        // A corner lies on every face but the opposite one, which the next loop takes out again.
        unmatched[cellNodes[at]] ^= oppositeFace;
        allFaces ^= oppositeFace;
      }
      for (int at = first; at < first + corners; at++) {
        unmatched[cellNodes[at]] ^= allFaces;
      }
    }
    boolean[] onBoundary = new boolean[nodes];
    for (int node = 0; node < nodes; node++) {
      onBoundary[node] = unmatched[node] != 0;
    }
    return onBoundary;
  }

  /** Of a run of nodes, whatever their order. */
  static long fingerprint(int[] nodes, int first, int count) {
    long sum = 0;
    for (int at = first; at < first + count; at++) {
      sum += scramble(nodes[at]);
    }
    return sum;
  }

  private static long scramble(long value) {
    return RandomBits.at(0, value);
  }
}
