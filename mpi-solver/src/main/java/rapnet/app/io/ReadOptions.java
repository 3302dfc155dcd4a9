package rapnet.app.io;

import java.util.function.DoubleConsumer;

/**
 * What the user says about a matrix file, beyond its content.
 *
 * @param wantsRightSide whether one that is stored with the matrix is read too
 * @param progress told what fraction of a text has been read, as far as its rank knows
 */
public record ReadOptions(
    Graph graph, Direction direction, boolean wantsRightSide, DoubleConsumer progress) {
  public static final ReadOptions USUAL =
      new ReadOptions(Graph.BY_CONTENT, Direction.BY_CONTENT, true, _ -> {});
  public static final ReadOptions MATRIX_ALONE =
      new ReadOptions(Graph.BY_CONTENT, Direction.BY_CONTENT, false, _ -> {});

  /** Edge lists and METIS graphs have no signature, so a few files fit both. */
  public enum Graph {
    BY_CONTENT,
    EDGES,
    METIS
  }

  /** Whether an edge also leads back. */
  public enum Direction {
    BY_CONTENT,
    DIRECTED,
    UNDIRECTED
  }
}
