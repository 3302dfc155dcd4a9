package rapnet.app.gallery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * The unit-weight Laplacian of the Delaunay triangulation of uniform points in a periodic square,
 * numbered along a Hilbert curve. Without a boundary all edges are short, so a rank's work follows
 * its own rows.
 */
final class Delaunay2d {
  static final long MOST_ROWS = 1_000_000_000_000L;

  private Delaunay2d() {}

  /** Collective. Each rank triangulates only the tiles that hold its rows. */
  static DistributedMatrix generate(Communicator comm, Workers workers, long points, long seed) {
    RowLayout rows = RowLayout.even(comm, points);
    double bytes = GeneratedRows.bytes(rows, 7) + 7.0 * Long.BYTES * rows.owned();
    GeneratedRows.requireRoom(Family.DELAUNAY_2D, rows, bytes);
    PeriodicTile.Neighbours[] tiles =
        triangulate(workers, HilbertSquare.whole(points, seed), rows.first(), rows.owned());
    long[] firsts = Arrays.stream(tiles).mapToLong(PeriodicTile.Neighbours::first).toArray();
    return GeneratedRows.build(
        workers,
        rows,
        (row, sink) -> {
          int found = Arrays.binarySearch(firsts, row);
          PeriodicTile.Neighbours tile = tiles[found < 0 ? -found - 2 : found];
          int from = tile.start()[(int) (row - tile.first())];
          int to = tile.start()[(int) (row - tile.first()) + 1];
          for (int entry = from; entry < to; entry++) {
            long column = tile.point()[entry];
            sink.add(column, column == row ? to - from - 1 : -1);
          }
        });
  }

  /** The tiles that hold a run of points, in order. */
  static PeriodicTile.Neighbours[] triangulate(
      Workers workers, HilbertSquare whole, long first, int points) {
    List<HilbertSquare> tiles = new ArrayList<>();
    whole.forEach(
        PeriodicTile.SIDE,
        square -> square.first() < first + points && square.first() + square.points() > first,
        tiles::add);
    PeriodicTile.Neighbours[] found = new PeriodicTile.Neighbours[tiles.size()];
    workers.forEachBlock(
        found.length,
        1,
        (tile, _, _) ->
            found[tile] = PeriodicTile.neighbours(whole, tiles.get(tile), PeriodicTile.STEPS));
    return found;
  }
}
