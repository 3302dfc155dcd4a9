package rapnet.app.gallery;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import rapnet.random.NormalNumbers;
import rapnet.random.RandomBits;

/**
 * A square of a grid, with its share of uniform random points. A square deals its points among its
 * quarters by its own random numbers, so any part of the grid can be drawn without the rest (after
 * Funke and others, 2018). Points are numbered along a Hilbert curve through the cells.
 *
 * @param x with {@code y}, the corner at which the curve enters
 * @param alongX with {@code alongY}, the side that it follows first; it leaves at the other's end
 * @param first the number of the first point
 */
record HilbertSquare(
    int x,
    int y,
    int alongX,
    int alongY,
    int acrossX,
    int acrossY,
    long key,
    long first,
    long points) {
  private static final int FEWEST_POINTS_PER_CELL = 4;
  private static final int MOST_TOSSES = 1 << 12;

  /** The whole grid, with 4 to 16 points a cell on average. */
  static HilbertSquare whole(long points, long seed) {
    int side = 1;
    while (points / side / side >= 4 * FEWEST_POINTS_PER_CELL) {
      side *= 2;
    }
    return new HilbertSquare(0, 0, side, 0, 0, side, RandomBits.key(seed, "cells"), 0, points);
  }

  /** In cells. */
  int side() {
    return Math.abs(alongX + alongY);
  }

  int left() {
    return Math.min(x, x + alongX + acrossX);
  }

  int bottom() {
    return Math.min(y, y + alongY + acrossY);
  }

  /** Visits the wanted squares of that side in order. Their ancestors must be wanted too. */
  void forEach(int side, Predicate<HilbertSquare> wanted, Consumer<HilbertSquare> visitor) {
    if (points == 0 || !wanted.test(this)) {
      return;
    }
    if (side() <= side) {
      visitor.accept(this);
      return;
    }
    for (HilbertSquare quarter : quarters()) {
      quarter.forEach(side, wanted, visitor);
    }
  }

  /** The x and y of each point of a cell in turn, below {@code steps}. No two points coincide. */
  int[] draw(int steps) {
    int[] xy = new int[2 * (int) points];
    long drawn = 0;
    for (int at = 0; at < xy.length; ) {
      xy[at] = (int) Math.unsignedMultiplyHigh(RandomBits.at(key, drawn++), steps);
      xy[at + 1] = (int) Math.unsignedMultiplyHigh(RandomBits.at(key, drawn++), steps);
      int same = 0;
      while (xy[same] != xy[at] || xy[same + 1] != xy[at + 1]) {
        same += 2;
      }
      at += same == at ? 2 : 0;
    }
    return xy;
  }

  private List<HilbertSquare> quarters() {
    long two = heads(points, RandomBits.at(key, 4));
    long one = heads(two, RandomBits.at(key, 5));
    long three = two + heads(points - two, RandomBits.at(key, 6));
    int ax = alongX / 2;
    int ay = alongY / 2;
    int bx = acrossX / 2;
    int by = acrossY / 2;
    return List.of(
        new HilbertSquare(x, y, bx, by, ax, ay, RandomBits.at(key, 0), first, one),
        new HilbertSquare(
            x + ax, y + ay, ax, ay, bx, by, RandomBits.at(key, 1), first + one, two - one),
        new HilbertSquare(
            x + ax + bx,
            y + ay + by,
            ax,
            ay,
            bx,
            by,
            RandomBits.at(key, 2),
            first + two,
            three - two),
        new HilbertSquare(
            x + ax + acrossX,
            y + ay + acrossY,
            -bx,
            -by,
            -ax,
            -ay,
            RandomBits.at(key, 3),
            first + three,
            points - three));
  }

  /** The heads among tosses of a fair coin; for very many, by the normal approximation. */
  private static long heads(long tosses, long key) {
    if (tosses > MOST_TOSSES) {
      double heads = (tosses + Math.sqrt((double) tosses) * NormalNumbers.at(key, 0)) / 2;
      return Math.clamp(Math.round(heads), 0, tosses);
    }
    long heads = 0;
    for (long done = 0; done < tosses; done += Long.SIZE) {
      heads += Long.bitCount(RandomBits.at(key, done) >>> Math.max(0, done + Long.SIZE - tosses));
    }
    return heads;
  }
}
