package rapnet.app.gallery.fem;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rapnet.comm.ThreadRanks;
import rapnet.fault.EnvironmentException;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MeshCacheTest {
  @TempDir Path directory;

  static Stream<Domain> domains() {
    return Stream.of(
        Domain.FIVE_SPHERES,
        // This one cuts a corner loose.
        new Domain(List.of(Domain.sphere(new Vector3(0.25, 0.25, 0.35), 0.45))),
        new Domain(List.of(Domain.sphere(new Vector3(0.25, 0.25, 0.75), 0.25))),
        new Domain(
            List.of(new Cutout.Box(new Vector3(0.25, 0, 0.75), 0.5, new Vector3(15, 30, 45)))));
  }

  @ParameterizedTest
  @MethodSource("domains")
  void theMeshFillsItsDomainWithTheNodesAsked(Domain domain) {
    Fixtures.assumeGmsh();
    Mesh mesh = new MeshCache(Gmsh.INSTALLED, directory).mesh(domain, 2000);
    assertThat(mesh.nodes()).isBetween(1800, 2200);
    List<Cell> cells = IntStream.range(0, mesh.cells()).mapToObj(at -> Cell.of(mesh, at)).toList();
    assertThat(cells.stream().mapToDouble(Cell::measure).sum())
        .isCloseTo(NodeCount.of(domain).volume(), within(0.015));
    // A facetted sphere leaves a few slivers inside the true one.
    assertThat(cells.stream().filter(cell -> !domain.contains(cell.centre())).count())
        .isLessThan(cells.size() / 200);
  }

  @Test
  void aMeshIsKeptAndADamagedOneIsMadeAgainAlike() throws IOException {
    Fixtures.assumeGmsh();
    MeshCache cache = new MeshCache(Gmsh.INSTALLED, directory);
    Mesh first = meshOn(3, cache);
    Mesh kept = meshOn(1, new MeshCache(new Gmsh(directory + "/absent"), directory));
    try (Stream<Path> files = Files.list(directory)) {
      List<Path> all = files.toList();
      assertThat(all).hasSize(1);
      Files.writeString(all.getFirst(), "$MeshFormat\n");
    }
    for (Mesh mesh : List.of(kept, meshOn(1, cache))) {
      assertThat(mesh.coordinates()).isEqualTo(first.coordinates());
      assertThat(mesh.cellNodes()).isEqualTo(first.cellNodes());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          | apt install gmsh
          exit 7 | exit status 7
          echo "Error   : no room" | could not mesh the domain: no room
          true | no usable mesh
          """)
  void aFailingGmshIsReportedOnEveryRankAndLeavesNoStub(@Nullable String ending, String message)
      throws IOException {
    Path program = directory.resolve("gmsh");
    if (ending != null) {
      Files.writeString(
          program, "#!/bin/sh\nfor last; do :; done\necho stub >\"$last\"\n" + ending);
      Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
    }
    MeshCache cache = new MeshCache(new Gmsh(program.toString()), directory.resolve("meshes"));
    ThreadRanks.run(
        3,
        comm ->
            assertThatThrownBy(() -> FemProblems.generated(comm, cache, 1000, 1))
                .isInstanceOf(EnvironmentException.class)
                .hasMessageContaining(message));
    assertThat(cache.directory()).isEmptyDirectory();
  }

  @Test
  void seedsPickDomainsInThePapersProportions() {
    Map<String, Long> counts =
        LongStream.range(0, 10_000)
            .mapToObj(seed -> Domain.of(seed).cutouts())
            .collect(
                groupingBy(
                    cutouts ->
                        cutouts.size() == 1
                            ? cutouts.getFirst().getClass().getSimpleName()
                            : cutouts.size() + " cutouts",
                    counting()));
    assertThat(counts.get("0 cutouts")).isBetween(60L, 140L);
    assertThat(counts.get("5 cutouts")).isBetween(60L, 140L);
    assertThat(counts.get("Box")).isBetween(4700L, 5100L);
    assertThat(counts.get("Sphere")).isBetween(4700L, 5100L);
  }

  private static Mesh meshOn(int ranks, MeshCache cache) {
    return ThreadRanks.call(ranks, comm -> FemProblems.generated(comm, cache, 1500, 3)).getLast();
  }
}
