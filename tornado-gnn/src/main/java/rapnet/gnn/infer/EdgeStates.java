package rapnet.gnn.infer;

import rapnet.gnn.Linear;
import rapnet.gnn.kernel.Dense;
import rapnet.sparse.LocalSize;

/**
 * The states of one edge set. They are a function of the edge's value for as long as that is exact,
 * and are then stored as a row for each edge.
 */
sealed interface EdgeStates {
  /** Writes the states of consecutive edges to the rows of {@code out} from {@code outRow}. */
  void read(int first, int count, float[] out, int outRow);

  /** The states under an affine map, computed as they are read. */
  Reader mappedBy(Linear layer);

  /** Gives the rows of consecutive edges. */
  @FunctionalInterface
  interface Reader {
    void read(int first, int count, float[] out);
  }

  /** States that follow from the edges' values. */
  record OfValue(PiecewiseLinear table, float[] values) implements EdgeStates {
    @Override
    public void read(int first, int count, float[] out, int outRow) {
      table.evaluate(values, first, count, out, outRow);
    }

    @Override
    public Reader mappedBy(Linear layer) {
      PiecewiseLinear mapped = table.then(layer);
      return (first, count, out) -> mapped.evaluate(values, first, count, out, 0);
    }
  }

  /** States in memory, which a layer updates in place. */
  record Stored(int width, float[] rows) implements EdgeStates {
    static Stored allocate(int width, int edges) {
      return new Stored(width, new float[LocalSize.of((long) edges * width, "edge state values")]);
    }

    @Override
    public void read(int first, int count, float[] out, int outRow) {
      System.arraycopy(rows, first * width, out, outRow * width, count * width);
    }

    @Override
    public Reader mappedBy(Linear layer) {
      return (first, count, out) -> Dense.apply(layer, rows, first, out, 0, count);
    }
  }
}
