package rapnet.app.gallery.fem;

import static org.junit.jupiter.api.Assumptions.abort;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.EnvironmentException;
import rapnet.sparse.CsrMatrix;

/** What the tests of this package share. */
final class Fixtures {
  record Entry(long row, long column, double value) {}

  private Fixtures() {}

  static void assumeGmsh() {
    try {
      String _ = Gmsh.INSTALLED.version();
    } catch (EnvironmentException missing) {
      abort(missing.getMessage());
    }
  }

  /** The unit cube in {@code side} nodes each way, the inner ones shaken by a share of a step. */
  static Mesh cube(int side, double shake) {
    Random random = new Random(1);
    int[] stride = {1, side, side * side};
    double[] coordinates = new double[3 * side * side * side];
    IntStream.Builder cellNodes = IntStream.builder();
    for (int node = 0; node < side * side * side; node++) {
      boolean startsCells = true;
      for (int axis = 0; axis < 3; axis++) {
        int step = node / stride[axis] % side;
        double offset = step % (side - 1) == 0 ? 0 : shake * random.nextDouble(-1, 1);
        coordinates[3 * node + axis] = (step + offset) / (side - 1);
        startsCells &= step < side - 1;
      }
      for (int path = 0; startsCells && path < 6; path++) {
        int second = node + stride[path / 2];
        cellNodes.add(node).add(second).add(second + stride[(path / 2 + 1 + path % 2) % 3]);
        cellNodes.add(node + 1 + side + side * side);
      }
    }
    return Mesh.of(4, coordinates, cellNodes.build().toArray());
  }

  static List<Entry> entries(DistributedMatrix matrix) {
    CsrMatrix local = matrix.local();
    List<Entry> entries = new ArrayList<>();
    for (int row = 0; row < local.rows(); row++) {
      for (int at = local.rowStart()[row]; at < local.rowStart()[row + 1]; at++) {
        long column = matrix.halo().index().global(local.column()[at]);
        entries.add(new Entry(matrix.rows().first() + row, column, local.value()[at]));
      }
    }
    return entries;
  }

  static List<Entry> entries(int ranks, Function<Communicator, DistributedMatrix> make) {
    return ThreadRanks.call(ranks, comm -> entries(make.apply(comm))).stream()
        .flatMap(List::stream)
        .toList();
  }
}
