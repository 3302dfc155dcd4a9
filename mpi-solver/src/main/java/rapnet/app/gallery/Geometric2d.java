package rapnet.app.gallery;

import java.util.Arrays;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * The unit-weight Laplacian of the Delaunay triangulation of uniform points in a square. Points are
 * numbered as drawn, and the square's four corners come last.
 */
final class Geometric2d {
  // Coordinates as drawn and as inserted, the order, and two numbers for each of six half-edges.
  private static final double TRIANGULATION_BYTES_PER_POINT = 17 * Integer.BYTES;

  private Geometric2d() {}

  /** Collective. Every rank triangulates all points, and keeps its own rows. */
  static DistributedMatrix generate(Communicator comm, Workers workers, int points, long seed) {
    RowLayout rows = RowLayout.even(comm, points);
    double bytes = Math.max(points * TRIANGULATION_BYTES_PER_POINT, GeneratedRows.bytes(rows, 7));
    GeneratedRows.requireRoom(Family.GEOMETRIC_2D, rows, bytes);
    int[] start = new int[rows.owned() + 1];
    int[] column = pattern(workers, Delaunay.of(draw(points - 4, seed)), rows, start);
    return GeneratedRows.build(
        workers,
        rows,
        (row, sink) -> {
          int from = start[(int) (row - rows.first())];
          int to = start[(int) (row - rows.first()) + 1];
          for (int entry = from; entry < to; entry++) {
            sink.add(column[entry], column[entry] == row ? to - from - 1 : -1);
          }
        });
  }

  /** The x and y of each point in turn, strictly inside the square. */
  static int[] draw(int points, long seed) {
    RandomSequence draws = new RandomSequence(seed, "points");
    int[] coordinates = new int[2 * points];
    for (int i = 0; i < coordinates.length; i++) {
      coordinates[i] = 1 + draws.below(Predicates2d.SIDE - 1);
    }
    return coordinates;
  }

  /**
   * Each owned point with its neighbours, ascending. Fills {@code start} with the lists' places.
   */
  private static int[] pattern(Workers workers, Delaunay mesh, RowLayout rows, int[] start) {
    int first = (int) rows.first();
    mesh.forEachNeighbour(
        (point, _) -> {
          if (rows.owns(point)) {
            start[point - first + 1]++;
          }
        });
    for (int row = 0; row < rows.owned(); row++) {
      start[row + 1] += start[row] + 1;
    }
    int[] column = new int[start[rows.owned()]];
    int[] next = Arrays.copyOf(start, rows.owned());
    mesh.forEachNeighbour(
        (point, neighbour) -> {
          if (rows.owns(point)) {
            column[next[point - first]++] = neighbour;
          }
        });
    workers.forEachBlock(
        rows.owned(),
        4096,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            column[next[row]] = first + row;
            Arrays.sort(column, start[row], start[row + 1]);
          }
        });
    return column;
  }
}
