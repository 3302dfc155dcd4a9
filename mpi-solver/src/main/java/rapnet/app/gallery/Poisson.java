package rapnet.app.gallery;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/** The unscaled finite-difference Laplacian with Dirichlet boundaries, in natural order. */
final class Poisson {
  static final long MOST_ROWS = 1_000_000_000_000L;

  private Poisson() {}

  /** Collective. Each rank makes its own rows only. */
  static DistributedMatrix generate(
      Communicator comm, Workers workers, int dimensions, long wantedRows) {
    long side = Math.round(StrictMath.pow((double) wantedRows, 1.0 / dimensions));
    long[] stride = new long[dimensions];
    Arrays.setAll(stride, axis -> Math.powExact(side, axis));
    RowLayout rows = RowLayout.even(comm, Math.powExact(side, dimensions));
    Family family = dimensions == 2 ? Family.POISSON_2D : Family.POISSON_3D;
    GeneratedRows.requireRoom(family, rows, GeneratedRows.bytes(rows, 2 * dimensions + 1));
    return GeneratedRows.build(
        workers,
        rows,
        (row, sink) -> {
          for (int axis = dimensions - 1; axis >= 0; axis--) {
            if (row / stride[axis] % side > 0) {
              sink.add(row - stride[axis], -1);
            }
          }
          sink.add(row, 2 * dimensions);
          for (int axis = 0; axis < dimensions; axis++) {
            if (row / stride[axis] % side < side - 1) {
              sink.add(row + stride[axis], -1);
            }
          }
        });
  }
}
