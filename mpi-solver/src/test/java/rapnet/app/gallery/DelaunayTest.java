package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DelaunayTest {
  private static final int SIDE = Predicates2d.SIDE;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 17, 200})
  void randomPointsHaveEmptyCircles(int points) {
    assertDelaunay(Geometric2d.draw(points, points));
  }

  /** Grids are full of points in line and on one circle; a step of 1 defeats rounded tests. */
  @ParameterizedTest
  @ValueSource(ints = {1, SIDE / 16})
  void gridsHaveEmptyCircles(int step) {
    int[] xy = new int[2 * 121];
    for (int point = 0; point < 121; point++) {
      xy[2 * point] = SIDE / 2 + (point % 11 - 5) * step;
      xy[2 * point + 1] = SIDE / 2 + (point / 11 - 5) * step;
    }
    assertDelaunay(xy);
  }

  @Test
  void pointsOnTheFirstDiagonalAndBesideTheCornersAreInserted() {
    assertDelaunay(
        new int[] {1, 1, SIDE - 1, SIDE - 1, SIDE / 2, SIDE / 2, 1, SIDE - 1, SIDE - 1, 1, 7, 7});
  }

  @Test
  void repeatedPointsAllBecomeVertices() {
    int[] xy = new int[2 * 9];
    Arrays.fill(xy, SIDE - 3);
    int[] triangles = Delaunay.of(xy).triangles();
    assertThat(Arrays.stream(triangles).distinct().count()).isEqualTo(9 + 4);
    for (int at = 0; at < triangles.length; at += 3) {
      assertThat(Arrays.copyOfRange(triangles, at, at + 3)).doesNotHaveDuplicates();
    }
  }

  private static void assertDelaunay(int[] inner) {
    int[] triangles = Delaunay.of(inner).triangles();
    int[] xy =
        IntStream.concat(Arrays.stream(inner), IntStream.of(0, 0, SIDE, 0, SIDE, SIDE, 0, SIDE))
            .toArray();
    long doubledArea = 0;
    for (int at = 0; at < triangles.length; at += 3) {
      int a = triangles[at];
      int b = triangles[at + 1];
      int c = triangles[at + 2];
      assertThat(cross(xy, a, b, c)).isPositive();
      doubledArea += cross(xy, a, b, c).longValueExact();
      IntStream inside =
          IntStream.range(0, xy.length / 2)
              .filter(
                  p ->
                      squared(xy, p, a)
                              .multiply(cross(xy, p, b, c))
                              .add(squared(xy, p, b).multiply(cross(xy, p, c, a)))
                              .add(squared(xy, p, c).multiply(cross(xy, p, a, b)))
                              .signum()
                          > 0);
      assertThat(inside).isEmpty();
    }
    assertThat(doubledArea).isEqualTo(2L * SIDE * SIDE);
    assertThat(Arrays.stream(triangles).distinct().count()).isEqualTo(xy.length / 2);
  }

  private static BigInteger cross(int[] xy, int from, int a, int b) {
    return offset(xy, from, a, 0)
        .multiply(offset(xy, from, b, 1))
        .subtract(offset(xy, from, a, 1).multiply(offset(xy, from, b, 0)));
  }

  private static BigInteger squared(int[] xy, int from, int to) {
    return offset(xy, from, to, 0).pow(2).add(offset(xy, from, to, 1).pow(2));
  }

  private static BigInteger offset(int[] xy, int from, int to, int axis) {
    return BigInteger.valueOf((long) xy[2 * to + axis] - xy[2 * from + axis]);
  }
}
