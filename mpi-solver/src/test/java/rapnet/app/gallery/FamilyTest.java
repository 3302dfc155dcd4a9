package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

class FamilyTest {
  private record Entry(long row, long column, double value) {}

  /** The families left out need Gmsh, and would write to the user's cache of meshes. */
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"ANISOTROPIC_3D", "ADVECTION_3D"})
  void ranksAndThreadsDoNotChangeTheMatrix(Family family) {
    for (long rows : new long[] {Math.max(4, family.fewestRows()), 10_000}) {
      List<Entry> serial = entries(family, rows, 7, 1, 1);
      assertThat(entries(family, rows, 7, 2, 3)).isEqualTo(serial);
      assertThat(entries(family, rows, 7, 5, 1)).isEqualTo(serial);
    }
  }

  @ParameterizedTest
  @EnumSource(from = "GRAINS_3D", to = "RBF_GRAPH")
  void familiesWithALoadAreExactlySymmetricAndHaveItOnAnyRanks(Family family) {
    List<Entry> entries = entries(family, 3000, 7, 3, 1);
    Set<Entry> distinct = new HashSet<>(entries);

    assertThat(distinct).hasSameSizeAs(entries);
    assertThat(entries)
        .allMatch(
            at ->
                distinct.contains(new Entry(/* row= */ at.column, /* column= */ at.row, at.value)));
    assertThat(load(family, 3)).isEqualTo(load(family, 1));
  }

  @ParameterizedTest
  @CsvSource({"POISSON_2D, 2, 27, 5", "POISSON_2D, 2, 1, 1", "POISSON_3D, 3, 60, 4"})
  void poissonIsTheStencilOnTheNearestGrid(Family family, int dimensions, long rows, int side) {
    List<Entry> expected = new ArrayList<>();
    int points = Math.powExact(side, dimensions);
    for (int i = 0; i < points; i++) {
      for (int j = 0; j < points; j++) {
        int distance =
            Math.abs(i % side - j % side)
                + Math.abs(i / side % side - j / side % side)
                + Math.abs(i / side / side - j / side / side);
        if (distance <= 1) {
          expected.add(new Entry(i, j, distance == 0 ? 2 * dimensions : -1));
        }
      }
    }
    assertThat(entries(family, rows, 0, 3, 1)).isEqualTo(expected);
  }

  @Test
  void geometricIsTheLaplacianOfItsTriangulation() {
    int rows = 4000;
    int[] triangles = Delaunay.of(Geometric2d.draw(rows - 4, 3)).triangles();
    Set<Entry> expected = new HashSet<>();
    for (int at = 0; at < triangles.length; at++) {
      int other = triangles[at - at % 3 + (at + 1) % 3];
      expected.add(new Entry(triangles[at], other, -1));
      expected.add(new Entry(other, triangles[at], -1));
    }
    int[] degree = new int[rows];
    expected.forEach(entry -> degree[(int) entry.row()]++);
    for (int row = 0; row < rows; row++) {
      expected.add(new Entry(row, row, degree[row]));
    }
    List<Entry> found = entries(Family.GEOMETRIC_2D, rows, 3, 3, 1);
    // Euler's formula with four points on the hull: 3n - 7 edges.
    assertThat(found).hasSize(rows + 2 * (3 * rows - 7));
    assertThat(new HashSet<>(found)).isEqualTo(expected);
    assertThat(entries(Family.GEOMETRIC_2D, rows, 4, 1, 1)).isNotEqualTo(found);
  }

  @ParameterizedTest
  @CsvSource({"2000000000, Java heap", "1000000000000, use more ranks", "0, takes from 1 to"})
  void sizesThatCannotBeHeldAreRefusedOnEveryRank(long rows, String cause) {
    ThreadRanks.run(
        2,
        comm ->
            assertThatThrownBy(() -> Family.POISSON_3D.generate(comm, Workers.SERIAL, rows, 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause));
  }

  @ParameterizedTest
  @EnumSource
  void trainingSystemsFollowTheRandomNumbers(Family family) {
    SplittableRandom random = new SplittableRandom(1);
    DistributedMatrix system = family.trainingSystem(729, random);
    assertThat(system.rows().owned())
        .isEqualTo(
            switch (family) {
              case AQUIFERS, AQUIFERS_DIRICHLET -> 7 * 10 * 10;
              case P3_TRIANGLES, CAVITY -> 26 * 26;
              case P3_TETRAHEDRA -> 8 * 8 * 8;
              default -> 729;
            });
    assertThat(entries(family.trainingSystem(729, new SplittableRandom(1))))
        .isEqualTo(entries(system));
    assertThat(entries(family.trainingSystem(729, random)).equals(entries(system)))
        .isEqualTo(
            Set.of(
                    Family.POISSON_2D,
                    Family.POISSON_3D,
                    Family.SPECTRAL_2D,
                    Family.RECIRCULATION,
                    Family.CAVITY)
                .contains(family));
  }

  private static double[] load(Family family, int ranks) {
    return ThreadRanks.call(ranks, comm -> family.system(comm, Workers.SERIAL, 3000, 7)).stream()
        .flatMapToDouble(system -> Arrays.stream(system.load().orElseThrow()))
        .toArray();
  }

  private static List<Entry> entries(Family family, long rows, long seed, int ranks, int threads) {
    return ThreadRanks.call(
            ranks,
            comm -> {
              try (Workers workers = new Workers(threads)) {
                return entries(family.generate(comm, workers, rows, seed));
              }
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<Entry> entries(DistributedMatrix matrix) {
    List<Entry> entries = new ArrayList<>();
    CsrMatrix local = matrix.local();
    for (int row = 0; row < local.rows(); row++) {
      for (int at = local.rowStart()[row]; at < local.rowStart()[row + 1]; at++) {
        long column = matrix.halo().index().global(local.column()[at]);
        entries.add(new Entry(matrix.rows().first() + row, column, local.value()[at]));
      }
    }
    return entries;
  }
}
