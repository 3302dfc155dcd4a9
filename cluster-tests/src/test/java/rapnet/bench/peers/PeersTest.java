package rapnet.bench.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.cluster.Cluster;
import rapnet.cluster.Finished;

class PeersTest {
  private static final Path SCRIPT = Cluster.ROOT.resolve("cluster-tests/peers");

  @TempDir private Path folder;

  @Test
  void everyoneSolvesASingularANonsymmetricAndARoughSystem() throws IOException {
    assumeTrue(
        Cluster.alone()
                .program("sh", "-c", "command -v mpicc && pkg-config --exists petsc")
                .status()
            == 0,
        "PETSc is not installed (apt install petsc-dev pkgconf)");
    writeAdvection(Files.createDirectory(folder.resolve("real")).resolve("wind.mtx"), 20);

    Finished first =
        peers("--quick", "--only", "geometric2d,wind", "--parts", "peers,auto,many,cold,models");

    assertThat(first.status()).as("%s", first).isZero();
    Results results = stored();
    Results.Row singular = results.systems().get("geometric2d");
    Results.Row wind = results.systems().get("wind");
    assertThat(singular.facts())
        .extracting(Facts::symmetric, Facts::constantNullSpace)
        .containsExactly(true, true);
    assertThat(wind.facts())
        .extracting(Facts::symmetric, Facts::constantNullSpace)
        .containsExactly(false, false);
    assertThat(singular.ours()).containsOnlyKeys(Trial.AUTO, Trial.MANY, Trial.COLD, Trial.FAMILY);
    assertThat(singular.ours().get(Trial.COLD).iterations())
        .isEqualTo(singular.ours().get(Trial.AUTO).iterations());
    List.of(singular, wind).forEach(PeersTest::assertSolvedByAll);
    assertThat(folder.resolve("out/table.md"))
        .content()
        .contains("| geometric2d | 2,000 | ", "| wind | 400 | ", "** over 2");
    assertThat(folder.resolve("out/chart.svg"))
        .content()
        .containsPattern(">\\s*wind\\s*<")
        .doesNotContain("no ratio");
    try (Stream<Path> logs = Files.list(folder.resolve("out/logs"))) {
      assertThat(logs).allSatisfy(log -> assertThat(log).content().doesNotContain("Option left"));
    }

    assertThat(peers("--quick", "--only", "wind", "--parts", "auto").status()).isZero();
    assertThat(peers("--quick", "--only", "grains2d").status()).isZero();

    Results.Row rough = stored().systems().get("grains2d");
    assertThat(rough.peersMany()).isEmpty();
    assertThat(rough.rival(Trial.AUTO).orElseThrow().method()).startsWith("hypre");
    assertThat(rough.ours()).containsOnlyKeys(Trial.AUTO, Trial.REPEATED, Trial.NO_NETWORK);
    assertThat(List.of(Trial.AUTO, Trial.REPEATED, Trial.NO_NETWORK))
        .allMatch(trial -> rough.ours().get(trial).converged());
    assertThat(stored().systems().get("geometric2d")).isEqualTo(singular);
    assertThat(stored().systems().get("wind").peers()).isEqualTo(wind.peers());
    assertThat(peers("--quick", "--only", "wind", "--two-ranks").cleanOutput())
        .containsPattern("RAPNet( . [0-9.]+){3}")
        .containsPattern("GAMG( . [0-9.]+){3}");
    assertThat(peers("--quick", "--as-used", "--only", "poisson3d-1m,grains3d-512k").cleanOutput())
        .containsPattern("poisson3d-1m . [^|]+( . [0-9.]+){3} ")
        .containsPattern("grains3d-512k . -pc_type rapnet( . [0-9.]+){6} ");
    peers("--only", "wind").assertFailure(2, "it was measured with --quick");
    peers("--quick", "--only", "breeze").assertFailure(2, "no system is named 'breeze'");
  }

  private static void assertSolvedByAll(Results.Row row) {
    assertThat(row.peers()).hasSizeGreaterThanOrEqualTo(2 * Peer.values().length);
    assertThat(row.peersMany()).isNotEmpty();
    // On a busy machine, any peer but the first may be cut off.
    assertThat(
            Stream.of(row.peers(), row.peersMany(), row.ours().values())
                .flatMap(runs -> runs.stream()))
        .filteredOn(run -> !run.outcome().startsWith(PeerDriver.CUT_OFF))
        .allSatisfy(
            run -> {
              assertThat(run.outcome()).isEqualTo(Timing.CONVERGED);
              assertThat(run.residual()).isPositive().isLessThanOrEqualTo(1e-8);
              assertThat(run.iterations()).isPositive();
            });
  }

  private Finished peers(Object... args) {
    Stream<Object> common =
        Stream.of(SCRIPT, "-o", folder.resolve("out"), "--real", folder.resolve("real"));
    return Cluster.alone()
        .within(Duration.ofMinutes(10))
        .program(Stream.concat(common, Stream.of(args)).toArray());
  }

  private Results stored() throws IOException {
    return Results.open(folder.resolve("out/results.json"), true);
  }

  /** Upwind differences on a square. */
  private static void writeAdvection(Path file, int side) throws IOException {
    StringBuilder entries = new StringBuilder();
    for (int row = 1; row <= side * side; row++) {
      entries.append("%s %s 5\n".formatted(row, row));
      if (row % side != 0) {
        entries.append("%s %s -1\n%s %s -2\n".formatted(row, row + 1, row + 1, row));
      }
      if (row > side) {
        entries.append("%s %s -1\n%s %s -1\n".formatted(row, row - side, row - side, row));
      }
    }
    Files.writeString(
        file,
        "%%%%MatrixMarket matrix coordinate real general\n%s %s %s\n%s"
            .formatted(side * side, side * side, entries.toString().lines().count(), entries));
  }
}
