package rapnet.app.gallery;

import java.util.function.IntToDoubleFunction;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/** Conductances between the neighbouring cells of a box, as two-point finite volumes give. */
final class GridNetwork {
  // The matrix, the load, and a field before and after its function, for seven entries a row.
  private static final int ENTRIES_OF_ROOM = 9;

  private GridNetwork() {}

  /** The conductance from a cell to the next one along an axis. Zero leaves no entry. */
  @FunctionalInterface
  interface Conductance {
    double between(int cell, int next, int axis);
  }

  /** Collective. Spreads the cells over the ranks, and refuses more than they can hold. */
  static RowLayout rows(Communicator comm, Family family, Box box) {
    RowLayout rows = RowLayout.even(comm, box.points());
    GeneratedRows.requireRoom(family, rows, GeneratedRows.bytes(rows, ENTRIES_OF_ROOM));
    return rows;
  }

  static double harmonicMean(IntToDoubleFunction conductivity, int cell, int next) {
    return 2 / (1 / conductivity.applyAsDouble(cell) + 1 / conductivity.applyAsDouble(next));
  }

  /**
   * Collective. Each rank makes its own rows only.
   *
   * @param held each cell's conductance to a fixed value
   */
  static DistributedMatrix build(
      Workers workers, RowLayout rows, Box box, Conductance inner, IntToDoubleFunction held) {
    return GeneratedRows.build(
        workers,
        rows,
        (row, sink) -> {
          int cell = (int) row;
          double diagonal = held.applyAsDouble(cell);
          for (int face = 0; face < 2 * box.dimensions(); face++) {
            int other = box.moved(cell, face / 2, 2 * (face % 2) - 1);
            double conductance =
                other < 0
                    ? 0
                    : inner.between(Math.min(cell, other), Math.max(cell, other), face / 2);
            if (conductance > 0) {
              sink.add(other, -conductance);
              diagonal += conductance;
            }
          }
          sink.add(cell, diagonal);
        });
  }
}
