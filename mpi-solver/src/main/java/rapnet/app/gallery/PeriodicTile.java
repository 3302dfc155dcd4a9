package rapnet.app.gallery;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.LongStream;
import rapnet.sparse.Buckets;
import rapnet.sparse.Permutations;

/**
 * The Delaunay neighbours of the points in one tile of a periodic square. The tile is triangulated
 * with a margin, which is widened until it holds the circle of every triangle at the tile's points:
 * then no point outside it can change those triangles.
 */
final class PeriodicTile {
  /** In cells. */
  static final int SIDE = 32;

  /** The places along a cell's side. A tile with a margin of hundreds of cells fits the plane. */
  static final int STEPS = 1 << 20;

  private static final int FIRST_MARGIN = 2;

  private final HilbertSquare tile;
  private final int steps;
  private final int left;
  private final int bottom;
  private final int cells;
  private final int scale;
  private final IntArrayList coordinates = new IntArrayList();
  private final LongStream.Builder numbers = LongStream.builder();
  // Where the tile's own points, rather than their periodic images, begin in those lists.
  private int own;

  /**
   * The neighbours of point {@code first + i} ascend from {@code start[i]}, with itself among them.
   */
  record Neighbours(long first, int[] start, long[] point) {}

  private PeriodicTile(HilbertSquare whole, HilbertSquare tile, int steps, int margin) {
    this.tile = tile;
    this.steps = steps;
    left = tile.left() - margin;
    bottom = tile.bottom() - margin;
    cells = tile.side() + 2 * margin;
    // The triangulation is quickest when the points fill its square.
    scale = (Predicates2d.SIDE - 1) / Math.multiplyExact(cells, steps);
    int period = whole.side();
    for (int x = Math.floorDiv(left, period) * period; x < left + cells; x += period) {
      for (int y = Math.floorDiv(bottom, period) * period; y < bottom + cells; y += period) {
        drawImage(whole, x, y);
      }
    }
  }

  static Neighbours neighbours(HilbertSquare whole, HilbertSquare tile, int steps) {
    return neighbours(whole, tile, steps, FIRST_MARGIN);
  }

  static Neighbours neighbours(HilbertSquare whole, HilbertSquare tile, int steps, int margin) {
    return new PeriodicTile(whole, tile, steps, margin)
        .triangulate()
        .orElseGet(() -> neighbours(whole, tile, steps, 2 * margin + 1));
  }

  private void drawImage(HilbertSquare whole, int shiftX, int shiftY) {
    whole.forEach(
        1,
        square ->
            overlaps(square.left() + shiftX - left, square.side())
                && overlaps(square.bottom() + shiftY - bottom, square.side()),
        cell -> {
          if (shiftX == 0 && shiftY == 0 && cell.first() == tile.first()) {
            own = coordinates.size() / 2;
          }
          int[] xy = cell.draw(steps);
          for (int point = 0; point < cell.points(); point++) {
            coordinates.add(1 + scale * ((cell.left() + shiftX - left) * steps + xy[2 * point]));
            coordinates.add(
                1 + scale * ((cell.bottom() + shiftY - bottom) * steps + xy[2 * point + 1]));
            numbers.add(cell.first() + point);
          }
        });
  }

  private boolean overlaps(int from, int side) {
    return from < cells && from + side > 0;
  }

  /** Empty if the margin is too narrow to be sure. */
  private Optional<Neighbours> triangulate() {
    long[] number = numbers.build().toArray();
    // Insertion needs points in random order, and these follow the curve.
    int[] listed = Permutations.identity(number.length);
    new RandomSequence(0, "insertion").choose(listed, listed.length, listed.length);
    int[] xy = new int[2 * listed.length];
    Arrays.setAll(xy, at -> coordinates.get(2 * listed[at / 2] + at % 2));
    Predicates2d plane = new Predicates2d(xy);
    IntArrayList owners = new IntArrayList();
    IntArrayList ends = new IntArrayList();
    boolean[] doubtful = {false};
    Delaunay.of(xy)
        .forEachInnerEdge(
            (from, to, onLeft, onRight) -> {
              int owner = from < listed.length ? listed[from] - own : -1;
              if (owner < 0 || owner >= tile.points()) {
                return;
              }
              if (Math.max(to, Math.max(onLeft, onRight)) >= listed.length
                  || !plane.circleWithin(from, to, onLeft, scale * cells * steps)) {
                doubtful[0] = true;
              } else if (!plane.onCircle(from, to, onLeft, onRight)) {
                // With four points on a circle either diagonal would do, and tiles could disagree.
                owners.add(owner);
                ends.add(listed[to]);
              }
            });
    return doubtful[0] ? Optional.empty() : Optional.of(byPoint(owners, ends, number));
  }

  /** In a very small square, a point may meet several images of another, or of itself. */
  private Neighbours byPoint(IntArrayList owners, IntArrayList ends, long[] number) {
    int points = (int) tile.points();
    Buckets edges = Buckets.of(owners.toArray(), points);
    int[] start = new int[points + 1];
    long[] point = new long[points + ends.size()];
    for (int owner = 0; owner < points; owner++) {
      int end = start[owner];
      point[end++] = tile.first() + owner;
      for (int at = edges.start()[owner]; at < edges.start()[owner + 1]; at++) {
        point[end++] = number[ends.get(edges.item()[at])];
      }
      Arrays.sort(point, start[owner], end);
      int kept = start[owner] + 1;
      for (int at = kept; at < end; at++) {
        if (point[at] != point[kept - 1]) {
          point[kept++] = point[at];
        }
      }
      start[owner + 1] = kept;
    }
    return new Neighbours(tile.first(), start, point);
  }
}
