package rapnet.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.RowLayout;
import rapnet.dist.Selection;
import rapnet.fault.BadInputException;

/** The translations and infinitesimal rotations of a body's nodes. */
public final class RigidBodyModes {
  private RigidBodyModes() {}

  /**
   * Collective. Three vectors in the plane and six in space, by vector and owned row.
   *
   * @param coordinates for each owned row, its node's position along that row's axis; the rows make
   *     whole nodes, though not on each rank
   */
  public static double[][] of(RowLayout rows, int dimensions, double[] coordinates) {
    requireUsable(rows, dimensions, coordinates);
    long[] indices = rows.ownedIndices();
    double[][] position = new double[dimensions][];
    for (int axis = 0; axis < dimensions; axis++) {
      int offset = axis;
      long[] wanted = Arrays.stream(indices).map(row -> row - row % dimensions + offset).toArray();
      position[axis] = centred(rows.comm(), Selection.of(rows, wanted).from(coordinates));
    }
    int rotations = dimensions == 2 ? 1 : 3;
    double[][] modes = new double[dimensions + rotations][indices.length];
    for (int row = 0; row < indices.length; row++) {
      int axis = (int) (indices[row] % dimensions);
      modes[axis][row] = 1;
      for (int from = 0; from < rotations; from++) {
        int to = (from + 1) % dimensions;
        modes[dimensions + from][row] =
            axis == from ? -position[to][row] : axis == to ? position[from][row] : 0;
      }
    }
    // Nodes on one line have no rotation about it.
    return Arrays.stream(modes)
        .filter(mode -> rows.comm().any(Arrays.stream(mode).anyMatch(value -> value != 0)))
        .toArray(double[][]::new);
  }

  private static void requireUsable(RowLayout rows, int dimensions, double[] coordinates) {
    if (dimensions != 2 && dimensions != 3) {
      throw new BadInputException("rigid-body modes need 2 or 3 dimensions, not " + dimensions);
    }
    if (rows.total() % dimensions != 0) {
      throw new BadInputException(
          "the matrix's %d rows are not %d for each node".formatted(rows.total(), dimensions));
    }
    long firstBad =
        IntStream.range(0, coordinates.length)
            .filter(row -> !Double.isFinite(coordinates[row]))
            .mapToLong(row -> rows.first() + row)
            .findFirst()
            .orElse(Long.MAX_VALUE);
    firstBad = rows.comm().reduce(firstBad, Reduction.MIN);
    if (firstBad != Long.MAX_VALUE) {
      throw new BadInputException(
          "a coordinate of node " + (firstBad / dimensions + 1) + " is NaN or infinite");
    }
  }

  /**
   * Centres on the midrange: far from the origin, a rotation is nearly a translation. Unlike the
   * mean, the midrange does not depend on the partition.
   */
  private static double[] centred(Communicator comm, double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double[] extremes = {range.getMax(), -range.getMin()};
    comm.allReduce(extremes, extremes.length, Reduction.MAX);
    double centre = extremes[0] / 2 - extremes[1] / 2;
    return Arrays.stream(values).map(value -> value - centre).toArray();
  }
}
