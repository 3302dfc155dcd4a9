package rapnet.gnn.infer;

/**
 * Finds the repeats in a batch of edge values, so that each is evaluated once. Transfer operators
 * and unweighted graphs have very few distinct values.
 */
final class DistinctValues {
  private static final int HASH_BITS = 5;

  private final float[] values;
  private final int[] placeOfEdge;
  private final int[] placeOfHash = new int[1 << HASH_BITS];

  DistinctValues(int mostEdges) {
    values = new float[mostEdges];
    placeOfEdge = new int[mostEdges];
  }

  /** Returns how many values it keeps. A repeat that it misses is merely kept twice. */
  int find(float[] all, int first, int count) {
    int size = 0;
    for (int edge = 0; edge < count; edge++) {
      float value = all[first + edge];
      int hash = (Float.floatToRawIntBits(value) * 0x9E3779B9) >>> (Integer.SIZE - HASH_BITS);
      int place = placeOfHash[hash];
      if (place >= size || values[place] != value) {
        place = size++;
        values[place] = value;
        placeOfHash[hash] = place;
      }
      placeOfEdge[edge] = place;
    }
    return size;
  }

  float[] values() {
    return values;
  }

  int[] placeOfEdge() {
    return placeOfEdge;
  }
}
