package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Delaunay3dTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 9, 600})
  void meshesRandomPoints(int points) {
    int[] xyz = Geometric3d.draw(points, 5);
    assertDelaunay(Delaunay3d.of(xyz), xyz);
  }

  @Test
  void meshesALatticeFullOfPointsInOnePlaneOrOnOneSphere() {
    int[] xyz = new int[3 * 7 * 7 * 7];
    Arrays.setAll(xyz, i -> (1 + i / 3 / Math.powExact(7, i % 3) % 7) * (Predicates3d.SIDE / 8));
    assertDelaunay(Delaunay3d.of(xyz), xyz);
  }

  /** Such points have far more tetrahedra each than random ones, and large cavities. */
  @Test
  void meshesTwoSkewLines() {
    IntStream.Builder points = IntStream.builder();
    for (int i = 1; i < 64; i++) {
      points
          .add(i * (Predicates3d.SIDE / 64))
          .add(Predicates3d.SIDE / 2)
          .add(Predicates3d.SIDE / 3);
      points
          .add(Predicates3d.SIDE / 2)
          .add(i * (Predicates3d.SIDE / 64))
          .add(2 * Predicates3d.SIDE / 3);
    }
    int[] xyz = points.build().toArray();
    Delaunay3d mesh = Delaunay3d.of(xyz);
    assertThat(mesh.tetrahedra().length / 4).isGreaterThan(10 * xyz.length / 3);
    assertDelaunay(mesh, xyz);
  }

  @Test
  void movesRepeatedPointsAside() {
    int[] repeated = {5, 6, 7, 5, 6, 7, 5, 6, 7};
    assertDelaunay(Delaunay3d.of(repeated), new int[] {5, 6, 7, 6, 6, 7, 7, 6, 7});
  }

  private static void assertDelaunay(Delaunay3d mesh, int[] inner) {
    int[] xyz = Arrays.copyOf(inner, inner.length + 3 * Delaunay3d.CORNERS);
    for (int i = 0; i < 3 * Delaunay3d.CORNERS; i++) {
      xyz[inner.length + i] = (((i / 3) >> (i % 3)) & 1) * Predicates3d.SIDE;
    }
    Predicates3d space = new Predicates3d(xyz);
    int[] vertex = mesh.tetrahedra();
    long filled = 0;
    Set<Set<Integer>> edges = new HashSet<>();
    for (int first = 0; first < vertex.length; first += 4) {
      int[] v = Arrays.copyOfRange(vertex, first, first + 4);
      long volume = space.volume(v[0], v[1], v[2], v[3]);
      assertThat(volume).isPositive();
      filled = Math.addExact(filled, volume);
      IntStream points = IntStream.range(0, xyz.length / 3);
      assertThat(points.filter(p -> space.inSphere(v[0], v[1], v[2], v[3], p)).count()).isZero();
      for (int i = 0; i < 4; i++) {
        for (int j = 0; j < i; j++) {
          edges.add(Set.of(v[i], v[j]));
        }
      }
    }
    assertThat(filled).isEqualTo(6 * Math.powExact((long) Predicates3d.SIDE, 3));
    assertThat(Arrays.stream(vertex).distinct().count()).isEqualTo(xyz.length / 3);
    int[] ends = mesh.edges();
    List<Set<Integer>> listed = new ArrayList<>();
    for (int end = 0; end < ends.length; end += 2) {
      listed.add(Set.of(ends[end], ends[end + 1]));
    }
    assertThat(listed).hasSameSizeAs(edges);
    assertThat(new HashSet<>(listed)).isEqualTo(edges);
  }
}
